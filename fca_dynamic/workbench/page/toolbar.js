// Files, undo, exploration, the panes and export.
import { button, element, singleButton } from "./dom.js";

const EXPORTS = [
  ["SVG", "lattice", "svg"],
  ["TikZ", "lattice", "tikz"],
  ["CXT", "table", "cxt"],
  ["CSV", "table", "csv"],
];

export class Toolbar {
  constructor(bench) {
    const { files, panes } = bench;
    this.undo = button("Undo", () => bench.actAndFollow("undo"), { title: "Ctrl+Z" });
    this.redo = button("Redo", () => bench.actAndFollow("redo"), { title: "Ctrl+Y" });
    this.explore = singleButton(
      "Explore",
      () => bench.act("explore", { on: !bench.scene.exploration }),
      { title: "Attribute exploration: do the implications hold beyond this table?" },
    );
    this.save = singleButton("Save", () => files.save(), { title: "Ctrl+S" });
    this.fileButtons = [
      singleButton("New", () => bench.act("new")),
      singleButton("Open", () => files.open()),
      this.save,
      singleButton("Save as", () => files.askForName()),
    ];
    this.file = element("span", { class: "file", role: "status" });
    const exports = EXPORTS.map(([text, part, format]) =>
      singleButton(text, () => bench.export(part, format), {
        "aria-label": `Export the ${part} as ${text}`,
      }),
    );
    this.root = element(
      "div",
      { class: "toolbar" },
      this.fileButtons,
      [this.undo, this.redo, this.explore, this.file],
      element("span", { class: "quiet" }, "Show"),
      panes.switches,
      element("span", { class: "quiet" }, "Export"),
      exports,
    );
  }

  show(scene) {
    this.undo.disabled = !scene.canUndo;
    this.redo.disabled = !scene.canRedo;
    this.explore.setAttribute("aria-pressed", String(Boolean(scene.exploration)));
    for (const fileButton of this.fileButtons) fileButton.hidden = !scene.file;
    this.save.classList.toggle("primary", Boolean(scene.isUnsaved));
    this.file.textContent = (scene.file?.name ?? "") + (scene.isUnsaved ? " (unsaved)" : "");
    if (scene.file) document.title = `${this.file.textContent} - fca-dynamic`;
  }
}
