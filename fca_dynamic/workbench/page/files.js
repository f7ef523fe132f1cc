// Opening and saving: the upload, the name for Save as, and the files that the server offers.
import { button, element, form, singleButton } from "./dom.js";

export class FileBar {
  constructor(bench) {
    this.bench = bench;
    this.dismissed = new Set();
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
      button("Cancel", () => {
        this.naming.hidden = true;
      }),
      element("span", { class: "quiet" }, "In the server's folder, as .fcad, .cxt, .csv or .cex."),
    );
    this.offers = element("div", { class: "offers" });
    this.root = element("div", {}, this.upload, this.naming, this.offers);
  }

  show({ file }) {
    const names = (file?.offers ?? []).filter((name) => !this.dismissed.has(name));
    if (names.join("/") === this.shown) return;
    this.shown = names.join("/");
    this.offers.replaceChildren(...names.map((name) => this.offer(name)));
  }

  offer(name) {
    const isUnsaved = /\.unsaved(-\d+)?\.fcad$/.test(name);
    const later = () => {
      this.dismissed.add(name);
      this.show(this.bench.scene);
    };
    return element(
      "p",
      {},
      isUnsaved ? `There is unsaved work in ${name}.` : `There is an edited copy, ${name}.`,
      singleButton(isUnsaved ? "Restore" : "Open it", () => this.bench.act("take up", { name })),
      isUnsaved && singleButton("Discard", () => this.bench.act("discard", { name })),
      singleButton("Not now", later),
    );
  }

  open() {
    this.upload.click();
  }

  send() {
    const [file] = this.upload.files;
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => {
      const content = reader.result.split(",")[1] ?? "";
      this.bench.act("open", { name: file.name, content });
      this.upload.value = "";
    };
    reader.readAsDataURL(file);
  }

  save() {
    if (this.bench.scene.file.hasPath) this.bench.act("save");
    else this.askForName();
  }

  askForName() {
    this.name.value = this.bench.scene.file.name;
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
