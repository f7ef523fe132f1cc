// The workbench as an anywidget, where requests go to the notebook's kernel.
import { Bench } from "./bench.js";

function render({ model, el }) {
  const waiting = new Map();
  const askKernel = (request) =>
    new Promise((resolve) => {
      const id = Math.random().toString(36);
      waiting.set(id, resolve);
      model.send({ id, request });
    });
  const bench = new Bench(el, askKernel);
  const showScene = () => bench.receive({ scene: model.get("scene") });
  const receive = ({ id, reply }) => {
    if (id === undefined) bench.receive(reply);
    waiting.get(id)?.(reply);
    waiting.delete(id);
  };
  model.on("change:scene", showScene);
  model.on("msg:custom", receive);
  showScene();
  return () => {
    model.off("change:scene", showScene);
    model.off("msg:custom", receive);
  };
}

export default { render };
