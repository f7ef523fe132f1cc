// The workbench as an anywidget, where requests go to the notebook's kernel.
import { Bench } from "./bench.js";

const PATIENCE = 1000; // milliseconds
const SILENT = "Waiting for the kernel. If it was restarted, run this cell again.";

// Jupyter takes a key for a command unless the focused element itself has this attribute. It is
// left the keys that run a cell and save the notebook.
function keepKey(event, root) {
  if (!root.contains(event.target)) return;
  const hasCommandKey = event.ctrlKey || event.metaKey;
  const runs = event.key === "Enter" && (event.shiftKey || event.altKey || hasCommandKey);
  const isJupyters = runs || (hasCommandKey && event.key === "s");
  for (let node = event.target; root.contains(node); node = node.parentNode) {
    node.toggleAttribute("data-lm-suppress-shortcuts", !isJupyters);
  }
}

function render({ model, el }) {
  const waiting = new Map();
  // The kernel may be busy with a cell for long. A request then waits, and a change says why.
  const askKernel = (request) =>
    new Promise((resolve) => {
      const id = Math.random().toString(36);
      const timer = setTimeout(() => bench.waiting.length && bench.say(SILENT), PATIENCE);
      waiting.set(id, (reply) => {
        clearTimeout(timer);
        bench.unsay(SILENT);
        resolve(reply);
      });
      try {
        model.send({ ...request, id });
      } catch {
        bench.say(SILENT);
      }
    });
  const bench = new Bench(el, askKernel);
  const receive = ({ id, reply, changed }) => {
    if (changed) bench.refresh();
    waiting.get(id)?.(reply);
    waiting.delete(id);
  };
  const listener = (event) => keepKey(event, bench.root);
  window.addEventListener("keydown", listener, true);
  model.on("msg:custom", receive);
  bench.receive({ scene: model.get("scene") });
  bench.mark(null);
  bench.refresh();
  return () => {
    bench.listening.abort();
    window.removeEventListener("keydown", listener, true);
    model.off("msg:custom", receive);
  };
}

export default { render };
