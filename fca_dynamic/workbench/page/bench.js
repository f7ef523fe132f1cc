// The whole page. It shows what Python has said, and marks whatever Python has yet to confirm.
import { DiagramPanel } from "./diagram.js";
import { button, download, element } from "./dom.js";
import { ExplorationPanel } from "./exploration.js";
import { FileBar } from "./files.js";
import { ImplicationPanel } from "./implications.js";
import { Panes } from "./panes.js";
import { TablePanel } from "./table.js";
import { Toolbar } from "./toolbar.js";

const MOMENT = 150; // milliseconds, after which the figures of an earlier table fade

export class Bench {
  // `ask` takes a request and promises its reply, however long that takes.
  // `keyboard` is the element whose keys are ours, if that is more than the page itself.
  constructor(parent, ask, { isEditable = true, keyboard } = {}) {
    this.ask = ask;
    this.isEditable = isEditable;
    this.hasWindow = Boolean(keyboard);
    this.waiting = []; // the changes that are not safe yet, in their order
    this.queries = 0;
    this.scene = null;
    this.drawn = null; // the version that the diagram and the list are of
    this.selection = null; // what was clicked
    this.selected = null; // what Python says about that
    this.table = new TablePanel(this);
    this.diagram = new DiagramPanel(this);
    const list = new ImplicationPanel(this);
    const exploration = new ExplorationPanel(this);
    this.panels = [this.table, this.diagram, list];
    this.panes = new Panes(this.panels);
    this.files = new FileBar(this);
    this.toolbar = new Toolbar(this);
    this.ofTable = [this.toolbar, this.files, this.table];
    this.ofFigures = [exploration, this.diagram, list];
    this.message = element("span", { class: "message", role: "alert" });
    const close = button("×", () => this.say(""), { "aria-label": "Close the message" });
    this.toast = element("div", { class: "toast", hidden: true }, this.message, close);
    this.root = element(
      "div",
      { class: "fca-bench", tabindex: -1 },
      isEditable && [this.toolbar.root, this.files.root, exploration.root],
      this.panes.root,
      this.toast,
    );
    (keyboard ?? this.root).addEventListener("keydown", (event) => this.shortcut(event));
    this.listening = new AbortController();
    const { signal } = this.listening;
    if (isEditable) document.addEventListener("paste", (event) => this.paste(event), { signal });
    window.addEventListener("beforeunload", (event) => this.leave(event), { signal });
    parent.append(this.root);
  }

  // Asks for a change, and promises its reply, which comes once the change is safe.
  act(action, details = {}) {
    this.say("");
    const id = Math.random().toString(36).slice(2);
    const opening = this.scene?.opening; // so that it hits no table that is opened meanwhile
    this.lastChange = new Promise((resolve) => {
      this.waiting.push({ request: { action, id, opening, ...details }, resolve });
    });
    if (!this.isSending) this.send();
    this.showState();
    return this.lastChange;
  }

  // Sends all changes that wait in one request, and then asks for the figures.
  async send() {
    this.isSending = true;
    do {
      const changes = this.waiting.map(({ request }) => request);
      const { scene, message, replies } = await this.ask({ action: "change", changes });
      const answers = replies ?? changes.map(() => ({ message }));
      const told = answers.find((one) => one.message) ?? answers.findLast((one) => one.notice);
      this.receive({ ...told, scene });
      for (const answer of answers) this.waiting.shift().resolve(answer);
      this.showState();
    } while (this.waiting.length);
    this.isSending = false;
    this.refresh();
  }

  // Asks for the figures of the latest table, and for what the selection is in them. One such
  // request is under way at a time, so Python skips the tables in between.
  async refresh() {
    this.needsFigures = true;
    if (this.isRefreshing) return;
    this.isRefreshing = true;
    this.showState();
    while (this.needsFigures && !this.isSending) {
      this.needsFigures = false;
      const { drawn, selection } = this;
      const reply = await this.ask({ action: "show", drawn, selection });
      this.receive(reply);
      if (selection !== this.selection || this.drawn === null) continue;
      if (!reply.selected) this.selection = null;
      this.mark(reply.selected ?? null);
    }
    this.isRefreshing = false;
    this.showState();
  }

  // Asks for something that changes nothing, and so need not wait.
  async query(action, details = {}) {
    this.queries += 1;
    this.showState();
    const reply = await this.ask({ action, ...details });
    this.queries -= 1;
    this.receive(reply);
    return reply;
  }

  receive({ scene, message, notice }) {
    if (message || notice) this.say(message || notice, Boolean(message));
    if (scene && scene.version >= (this.scene?.version ?? 0)) this.showTable(scene);
    if (scene?.diagram && scene.opening === this.scene.opening) {
      this.drawn = scene.version;
      this.selected = null;
      for (const part of this.ofFigures) part.show(scene);
    }
    this.showState();
  }

  showTable(scene) {
    const earlier = this.scene;
    if (scene.problem && scene.problem !== earlier?.problem) this.say(scene.problem, true);
    this.scene = scene;
    if (earlier && scene.opening !== earlier.opening) {
      this.select(null);
      for (const part of [...this.ofTable, ...this.ofFigures]) part.reset?.();
    }
    for (const part of this.ofTable) part.show(scene);
  }

  get isOutOfDate() {
    return this.waiting.length > 0 || this.drawn !== this.scene?.version;
  }

  showState() {
    const isBusy = this.isSending || this.isRefreshing || this.queries > 0;
    this.root.setAttribute("aria-busy", String(Boolean(isBusy)));
    const fade = () => this.root.classList.toggle("out-of-date", this.isOutOfDate);
    if (this.isOutOfDate) {
      this.fading ??= setTimeout(fade, MOMENT);
    } else {
      clearTimeout(this.fading);
      this.fading = null;
      fade();
    }
    if (this.scene) this.toolbar.showSafety(this.scene, this.waiting.length);
  }

  // The browser asks before a page is left that has work which is not safe.
  leave(event) {
    if (this.waiting.length || this.scene?.isInDanger) event.preventDefault();
  }

  // Does what `act` does, and then brings the place of the change into sight.
  async actAndFollow(action, details) {
    const reply = await this.act(action, details);
    if (reply.focus) this.table.reveal(reply.focus);
    return reply;
  }

  say(text, isError = false) {
    this.message.textContent = text;
    this.toast.hidden = !text;
    this.toast.classList.toggle("error", isError);
  }

  // Takes back a message that is no longer true.
  unsay(text) {
    if (this.message.textContent === text) this.say("");
  }

  // Asks for other settings. If they are refused, the controls show the present ones again.
  async choose(settings) {
    const { message } = await this.act("choose", { settings });
    if (message) for (const panel of this.panels) panel.showSettings?.(this.scene);
  }

  // Promises an export of the work with all changes so far.
  async exported(part, format) {
    await this.lastChange;
    return (await this.query("export", { part, format })).file;
  }

  async export(part, format) {
    const file = await this.exported(part, format);
    if (file) download(file);
  }

  // Saves the work, with any name that is still being typed.
  async save() {
    const reply = await this.table.forms.finish();
    if (!reply?.message) await this.files.save();
  }

  // A selection has the `needed` properties of a concept, and for a rule the `concluded` ones too.
  // Selecting it again clears it.
  select(selection) {
    const isSame = (other) =>
      JSON.stringify([selection?.needed, selection?.concluded ?? null]) ===
      JSON.stringify([other?.needed, other?.concluded ?? null]);
    this.selection = isSame(this.selected ?? this.selection) ? null : selection;
    this.mark(null);
    if (this.selection) this.refresh();
  }

  mark(selected) {
    this.selected = selected;
    for (const panel of this.drawn === null ? [] : this.panels) panel.mark(selected);
  }

  shortcut(event) {
    if (event.key === "Escape") this.select(null);
    if (!this.isEditable || !(event.ctrlKey || event.metaKey)) return;
    const key = event.key.toLowerCase();
    const step = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
    const isTyping = event.target.matches("input") && event.target.value;
    if (key === "s" && this.scene?.file) this.save();
    else if (step && !isTyping) this.actAndFollow(step);
    else return;
    event.preventDefault();
  }

  paste(event) {
    const focused = document.activeElement;
    const isOurs = this.hasWindow || this.root.contains(focused);
    if (!isOurs || event.defaultPrevented || focused.matches("input, dialog *")) return;
    event.preventDefault();
    this.table.paste(event.clipboardData.getData("text/plain"));
  }
}
