// The workbench as an anywidget, where requests go to the notebook's kernel.
import { Bench } from "./bench.js";

const PATIENCE = 3000; // milliseconds
const SILENT = "The kernel has not answered. If it was restarted, run this cell again.";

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
  const askKernel = (request) =>
    new Promise((resolve) => {
      // A late reply is still shown, but the next request does not wait for it.
      const timer = setTimeout(() => {
        waiting.set(request.id, (reply) => {
          bench.say("");
          bench.receive(reply);
        });
        resolve({ message: SILENT });
      }, PATIENCE);
      waiting.set(request.id, (reply) => {
        clearTimeout(timer);
        resolve(reply);
      });
      try {
        model.send(request);
      } catch {
        waiting.get(request.id)({ message: SILENT });
      }
    });
  const bench = new Bench(el, askKernel);
  // The kernel may be busy with a cell for long, which is no reason for a message.
  const refresh = () => {
    const id = Math.random().toString(36);
    waiting.set(id, (reply) => bench.receive(reply));
    model.send({ action: "show", id });
  };
  const receive = ({ id, reply, changed }) => {
    if (changed) refresh();
    waiting.get(id)?.(reply);
    waiting.delete(id);
  };
  const listener = (event) => keepKey(event, bench.root);
  window.addEventListener("keydown", listener, true);
  model.on("msg:custom", receive);
  bench.receive({ scene: model.get("scene") });
  refresh();
  return () => {
    window.removeEventListener("keydown", listener, true);
    model.off("msg:custom", receive);
  };
}

export default { render };
