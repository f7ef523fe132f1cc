// The workbench in a browser's tab, where requests go to the server that sent the page.
import { Bench } from "./bench.js";

async function askServer(request) {
  try {
    const response = await fetch("action", { method: "POST", body: JSON.stringify(request) });
    return response.ok ? await response.json() : { message: `Refused: ${response.statusText}` };
  } catch {
    return { message: "The server has ended. Its terminal says where any unsaved work is." };
  }
}

const bench = new Bench(document.body, askServer, document);
bench.act("show");
window.addEventListener("beforeunload", (event) => {
  if (bench.scene?.isUnsaved) event.preventDefault();
});
