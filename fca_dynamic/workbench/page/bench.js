// The whole page. It passes actions to Python in order, and shows the scenes that come back.
import { DiagramPanel } from "./diagram.js";
import { download, element } from "./dom.js";
import { ExplorationPanel } from "./exploration.js";
import { ImplicationPanel } from "./implications.js";
import { TablePanel } from "./table.js";
import { Toolbar } from "./toolbar.js";

export class Bench {
  // `ask` takes a request and promises its reply. Without it, the page is read-only.
  constructor(parent, ask, keyboard) {
    this.ask = ask;
    this.isEditable = Boolean(ask);
    this.queue = Promise.resolve();
    this.pending = 0;
    this.scene = null;
    this.selection = null;
    this.toolbar = new Toolbar(this);
    this.exploration = new ExplorationPanel(this);
    this.panels = [new TablePanel(this), new DiagramPanel(this), new ImplicationPanel(this)];
    this.message = element("p", { class: "message", role: "alert" });
    this.root = element(
      "div",
      { class: "fca-bench", "data-lm-suppress-shortcuts": "true", tabindex: -1 },
      this.isEditable && [this.toolbar.root, this.exploration.root],
      element("div", { class: "panels" }, ...this.panels.map((panel) => panel.root)),
      this.message,
    );
    (keyboard ?? this.root).addEventListener("keydown", (event) => this.shortcut(event));
    parent.append(this.root);
  }

  // Promises the reply, once all earlier actions have theirs.
  act(action, details = {}) {
    this.pending += 1;
    this.root.setAttribute("aria-busy", "true");
    this.queue = this.queue.then(async () => {
      const reply = await this.ask({ action, version: this.scene?.version, ...details });
      this.receive(reply);
      this.pending -= 1;
      this.root.setAttribute("aria-busy", String(this.pending > 0));
      return reply;
    });
    return this.queue;
  }

  receive({ scene, message, file }) {
    this.message.textContent = message ?? "";
    if (file) download(file);
    if (!scene) return;
    const isNew = !this.scene || scene.version !== this.scene.version;
    this.scene = scene;
    this.toolbar.show(scene);
    if (!isNew) return;
    this.exploration.show(scene);
    for (const panel of this.panels) panel.show(scene);
    this.select(null);
  }

  // Asks for other settings. If they are refused, the controls show the present ones again.
  async choose(changes) {
    const { kind, support, hidesUnsupported } = this.scene;
    await this.act("choose", { kind, support, hidesUnsupported, ...changes });
    for (const panel of this.panels) panel.showSettings?.(this.scene);
  }

  // A selection is a concept or an implication of the scene. Selecting it again clears it.
  select(selection) {
    this.selection = selection === this.selection ? null : selection;
    for (const panel of this.panels) panel.mark(this.selection);
  }

  names(positions) {
    return positions.map((position) => this.scene.properties[position]);
  }

  shortcut(event) {
    if (event.key === "Escape") this.select(null);
    if (!this.isEditable || !(event.ctrlKey || event.metaKey)) return;
    const actions = { z: event.shiftKey ? "redo" : "undo", y: "redo" };
    if (this.scene.file) actions.s = "save";
    const action = actions[event.key.toLowerCase()];
    const isTyping = event.target.type === "text" && event.target.value;
    if (!action || (isTyping && action !== "save")) return;
    event.preventDefault();
    this.act(action);
  }
}
