// The workbench in a browser's tab, where requests go to the server that sent the page.
import { Bench } from "./bench.js";

const WATCH_INTERVAL = 300; // milliseconds
const ENDED = "The server has ended. Start it again, and it offers any unsaved work.";

async function askServer(request) {
  try {
    const response = await fetch("action", { method: "POST", body: JSON.stringify(request) });
    return response.ok ? await response.json() : { message: `Refused: ${response.statusText}` };
  } catch {
    return { message: ENDED };
  }
}

// Notices an edit in another tab, and the end of the server.
async function watch() {
  try {
    const version = await (await fetch("version")).json();
    if (!bench.pending && version > bench.scene.version) await bench.query("show");
    setTimeout(watch, WATCH_INTERVAL);
  } catch {
    bench.say(ENDED, true);
    bench.root.classList.add("ended");
  }
}

const bench = new Bench(document.body, askServer, document);
bench.query("show").then(watch);
