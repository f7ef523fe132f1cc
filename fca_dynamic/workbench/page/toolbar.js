// Undo, exploration, export and saving.
import { button, element } from "./dom.js";

const EXPORTS = { svg: "SVG", tikz: "TikZ", cxt: "CXT", csv: "CSV" };

export class Toolbar {
  constructor(bench) {
    this.undo = button("Undo", () => bench.act("undo"), { title: "Ctrl+Z" });
    this.redo = button("Redo", () => bench.act("redo"), { title: "Ctrl+Y" });
    this.explore = button("Explore", () => bench.act("explore"), {
      title: "Attribute exploration: do the implications hold beyond this table?",
    });
    this.save = button("Save", () => bench.act("save"), { title: "Ctrl+S" });
    this.file = element("span", { class: "file", role: "status" });
    const exports = Object.entries(EXPORTS).map(([format, text]) =>
      button(text, () => bench.act("export", { format }), { "aria-label": `Export as ${text}` }),
    );
    this.root = element(
      "div",
      { class: "toolbar" },
      [this.undo, this.redo, this.explore, this.file, this.save],
      element("span", { class: "quiet" }, "Export"),
      exports,
    );
  }

  show(scene) {
    this.undo.disabled = !scene.canUndo;
    this.redo.disabled = !scene.canRedo;
    this.explore.setAttribute("aria-pressed", String(Boolean(scene.exploration)));
    this.save.hidden = !scene.file;
    this.save.classList.toggle("primary", Boolean(scene.isUnsaved));
    this.file.textContent = (scene.file ?? "") + (scene.isUnsaved ? " (unsaved)" : "");
  }
}
