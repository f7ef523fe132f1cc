// The whole page. It passes actions to Python in order, and shows the scenes that come back.
import { DiagramPanel } from "./diagram.js";
import { button, download, element } from "./dom.js";
import { ExplorationPanel } from "./exploration.js";
import { FileBar } from "./files.js";
import { ImplicationPanel } from "./implications.js";
import { Panes } from "./panes.js";
import { TablePanel } from "./table.js";
import { Toolbar } from "./toolbar.js";

export class Bench {
  // `ask` takes a request and promises its reply. Without it, the page is read-only.
  // `keyboard` is the element whose keys are ours, if that is more than the page itself.
  constructor(parent, ask, keyboard) {
    this.ask = ask;
    this.isEditable = Boolean(ask);
    this.hasWindow = Boolean(keyboard);
    this.queue = Promise.resolve();
    this.pending = 0;
    this.scene = null;
    this.selection = null;
    this.table = new TablePanel(this);
    this.diagram = new DiagramPanel(this);
    this.panels = [this.table, this.diagram, new ImplicationPanel(this)];
    this.panes = new Panes(this.panels);
    this.files = new FileBar(this);
    this.bars = [new Toolbar(this), this.files, new ExplorationPanel(this)];
    this.message = element("span", { class: "message", role: "alert" });
    const close = button("×", () => this.say(""), { "aria-label": "Close the message" });
    this.toast = element("div", { class: "toast", hidden: true }, this.message, close);
    this.root = element(
      "div",
      { class: "fca-bench", tabindex: -1 },
      this.isEditable && this.bars.map((bar) => bar.root),
      this.panes.root,
      this.toast,
    );
    (keyboard ?? this.root).addEventListener("keydown", (event) => this.shortcut(event));
    if (this.isEditable) document.addEventListener("paste", (event) => this.paste(event));
    parent.append(this.root);
  }

  // Asks for a change, and promises the reply once all earlier ones have theirs.
  act(action, details = {}) {
    this.say("");
    this.queue = this.whileBusy(this.queue.then(() => this.send(action, details)));
    return this.queue;
  }

  // Asks for something that changes nothing, and so need not wait.
  query(action, details = {}) {
    return this.whileBusy(this.send(action, details));
  }

  async whileBusy(work) {
    this.pending += 1;
    this.root.setAttribute("aria-busy", "true");
    const reply = await work;
    this.pending -= 1;
    this.root.setAttribute("aria-busy", String(this.pending > 0));
    return reply;
  }

  async send(action, details) {
    const id = Math.random().toString(36).slice(2);
    const reply = await this.ask({ action, id, ...details });
    this.receive(reply);
    return reply;
  }

  receive({ scene, message, notice, isAnother }) {
    if (message || notice) this.say(message || notice, Boolean(message));
    if (!scene || scene.version <= (this.scene?.version ?? -1)) return;
    if (scene.problem && scene.problem !== this.scene?.problem) this.say(scene.problem, true);
    this.scene = scene;
    if (isAnother) this.diagram.viewport.reset();
    for (const part of [...this.bars, ...this.panels]) part.show(scene);
    const isKnown = (name) => scene.properties.includes(name);
    const names = [this.selection?.needed ?? [], this.selection?.concluded ?? []].flat();
    this.mark(names.every(isKnown) ? this.selection : null);
  }

  // Does what `act` does, and then brings the place of the change into sight.
  async actAndFollow(action, details) {
    const reply = await this.act(action, details);
    if (reply.focus) await this.table.reveal(reply.focus);
    return reply;
  }

  say(text, isError = false) {
    this.message.textContent = text;
    this.toast.hidden = !text;
    this.toast.classList.toggle("error", isError);
  }

  // Asks for other settings. If they are refused, the controls show the present ones again.
  async choose(settings) {
    await this.act("choose", { settings });
    for (const panel of this.panels) panel.showSettings?.(this.scene);
  }

  async export(part, format) {
    await this.queue;
    const { file } = await this.query("export", { part, format });
    if (file) download(file);
  }

  // A selection has the `needed` properties of a concept, and for a rule the `concluded` ones too.
  // Selecting it again clears it.
  select(selection) {
    const isSame = JSON.stringify(selection) === JSON.stringify(this.selection);
    this.mark(isSame ? null : selection);
  }

  mark(selection) {
    this.selection = selection;
    for (const panel of this.panels) panel.mark(selection);
  }

  shortcut(event) {
    if (event.key === "Escape") this.mark(null);
    if (!this.isEditable || !(event.ctrlKey || event.metaKey)) return;
    const key = event.key.toLowerCase();
    const step = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
    const isTyping = event.target.matches("input") && event.target.value;
    if (key === "s" && this.scene.file) this.files.save();
    else if (step && !isTyping) this.actAndFollow(step);
    else return;
    event.preventDefault();
  }

  paste(event) {
    const focused = document.activeElement;
    if (focused.matches("input") || !(this.hasWindow || this.root.contains(focused))) return;
    event.preventDefault();
    this.table.paste(event.clipboardData.getData("text/plain"));
  }
}
