// Opening and saving: the upload, the name for Save as, and the files that the server offers.
import { button, element, form, singleButton } from "./dom.js";
import { OpeningDialogue } from "./opening.js";

const TIME = { dateStyle: "medium", timeStyle: "medium" };

export class FileBar {
  constructor(bench) {
    this.bench = bench;
    this.dismissed = new Set();
    this.dialogue = new OpeningDialogue(bench);
    this.upload = element("input", { type: "file", hidden: true, change: () => this.send() });
    this.name = element("input", {
      type: "text",
      "aria-label": "Name of the file",
      input: () => {
        this.replace.hidden = true;
      },
    });
    this.replace = singleButton("Replace it", () => this.saveAs(true), { hidden: true });
    this.naming = form(
      () => this.saveAs(false),
      { class: "naming", hidden: true },
      element("label", {}, "Save as", this.name),
      element("button", { class: "primary" }, "Save it"),
      this.replace,
      button("Cancel", () => this.reset()),
      element("span", { class: "quiet" }, "In the server's folder, as .fcad, .cxt, .csv or .cex."),
    );
    this.offers = element("div", { class: "offers" });
    this.root = element("div", {}, this.upload, this.naming, this.offers, this.dialogue.root);
  }

  reset() {
    this.naming.hidden = true;
  }

  // A recent table is offered only in place of an empty one. A file that was asked for at the
  // start begins with its dialogue.
  show({ file, properties }) {
    const isWanted = ([name, kind]) =>
      !this.dismissed.has(name) && (kind !== "recent" || !properties.length);
    const offers = (file?.offers ?? []).filter(isWanted);
    if (JSON.stringify(offers) === this.shown) return;
    this.shown = JSON.stringify(offers);
    this.offers.replaceChildren(...offers.map((offer) => this.offer(...offer)));
    const [name] = offers.find(([, kind]) => kind === "asked") ?? [];
    if (!name || properties.length || this.hasAsked) return;
    this.hasAsked = true;
    setTimeout(() => this.dialogue.open({ name }));
  }

  offer(name, kind, seconds) {
    const time = new Date(1000 * seconds).toLocaleString([], TIME);
    const file = `${name} (${time})`;
    const line = element("p");
    const later = singleButton("Not now", () => {
      this.dismissed.add(name);
      this.show(this.bench.scene);
    });
    const offerWork = () =>
      line.replaceChildren(
        `There is unsaved work in ${file}.`,
        singleButton("Restore", () => this.bench.act("restore", { name })),
        singleButton("Discard", askFirst),
        later,
      );
    const askFirst = () => {
      const keep = singleButton("Keep it", offerWork, { class: "primary" });
      const discard = singleButton("Delete it", () => this.bench.act("discard", { name }));
      line.replaceChildren(`${file} is the only copy of that work. Delete it?`, discard, keep);
      keep.focus();
    };
    const text = kind === "edited" ? `There is an edited copy, ${file}.` : `Go on with ${file}?`;
    const open = singleButton("Open it", () => this.dialogue.open({ name }));
    if (kind === "unsaved") offerWork();
    else line.append(text, open, later);
    return line;
  }

  open() {
    this.upload.click();
  }

  send() {
    const [file] = this.upload.files;
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => {
      this.dialogue.open({ name: file.name, content: reader.result.split(",")[1] ?? "" });
      this.upload.value = "";
    };
    reader.readAsDataURL(file);
  }

  // While a name is asked for, saving means that name.
  async save() {
    await this.proposing;
    if (this.naming.hidden) this.askFor(await this.bench.act("save"));
    else await this.saveAs(false);
  }

  askForName() {
    this.proposing = this.bench.act("propose").then((reply) => this.askFor(reply));
  }

  askFor({ proposal }) {
    if (!proposal) return;
    this.name.value = proposal;
    this.replace.hidden = true;
    this.naming.hidden = false;
    this.name.focus();
    this.name.select();
  }

  async saveAs(replace) {
    const reply = await this.bench.act("save", { name: this.name.value, replace });
    this.naming.hidden = !reply.message;
    this.replace.hidden = !reply.exists;
  }
}
