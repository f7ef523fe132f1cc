// Files, undo, exploration, the panes and export.
import { button, element, setText, singleButton } from "./dom.js";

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
      () => bench.act("explore", { on: !bench.scene.isExploring }),
      { title: "Attribute exploration: do the implications hold beyond this table?" },
    );
    this.save = singleButton("Save", () => bench.save(), { title: "Ctrl+S" });
    this.fileButtons = [
      singleButton("New", () => bench.act("new")),
      singleButton("Open", () => files.open()),
      this.save,
      singleButton("Save as", () => files.askForName()),
    ];
    this.name = element("span", { class: "name" });
    this.safety = element("span", { class: "safety" });
    this.file = element("span", { class: "file", role: "status" }, this.name, this.safety);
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
    this.explore.setAttribute("aria-pressed", String(scene.isExploring));
    for (const fileButton of this.fileButtons) fileButton.hidden = !scene.file;
    this.save.classList.toggle("primary", Boolean(scene.isUnsaved));
  }

  // Says whether the work is saved, is only safe on disk, or is not even that.
  showSafety(scene, waiting) {
    const states = [
      [waiting > 0, ` (${waiting} ${waiting > 1 ? "changes" : "change"} waiting)`],
      [scene.isInDanger, " (unsaved, and not safe)"],
      [scene.isUnsaved, " (unsaved)"],
    ];
    setText(this.name, scene.file?.name ?? "");
    setText(this.safety, states.find(([holds]) => holds)?.[1] ?? "");
    this.safety.classList.toggle("unsafe", waiting > 0 || Boolean(scene.isInDanger));
    if (scene.file && !waiting) document.title = `${this.file.textContent} - fca-dynamic`;
  }
}
