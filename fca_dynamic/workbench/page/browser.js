// The workbench in a browser's tab, where requests go to the server that sent the page.
import { Bench } from "./bench.js";

const INTERVAL = 300; // milliseconds
const MOST_BYTES = 2 ** 26; // of a request, as in server.py
const SILENT =
  "The server does not answer. If it has ended, start it again, and it offers any unsaved work.";

const pause = () => new Promise((resolve) => setTimeout(resolve, INTERVAL));

// Tries until the server answers. It makes no change twice, so a request can be sent again.
async function fetched(path, options) {
  for (;;) {
    try {
      const response = await fetch(path, options);
      const refusal = { message: `Refused: ${response.statusText}` };
      const reply = response.ok ? await response.json() : refusal;
      bench.root.classList.remove("cut-off");
      bench.unsay(SILENT);
      return reply;
    } catch {
      bench.root.classList.add("cut-off");
      bench.say(SILENT, true);
      await pause();
    }
  }
}

function askServer(request) {
  const body = JSON.stringify(request);
  const isTooLarge = new TextEncoder().encode(body).length > MOST_BYTES;
  if (isTooLarge) return { message: "That is too large for the page to send." };
  return fetched("action", { method: "POST", body });
}

// Notices an edit in another tab, and the end of the server.
async function watch() {
  for (;;) {
    await pause();
    const version = await fetched("version");
    if (!bench.isSending && version > bench.scene?.version) bench.send();
  }
}

const bench = new Bench(document.body, askServer, { keyboard: document });
bench.send();
watch();
