// The dialogue for a file that can be read in more than one way: some questions, and a preview.
import { button, element, singleButton } from "./dom.js";

export class OpeningDialogue {
  constructor(bench) {
    this.bench = bench;
    this.title = element("h2");
    this.finding = element("p", { class: "finding", role: "status" });
    this.asked = element("div", { class: "questions" });
    this.others = element("div", { class: "questions" });
    this.more = element("details", {}, element("summary", {}, "More choices"), this.others);
    this.preview = element("div", { class: "preview" });
    this.confirm = singleButton("Open this table", () => this.finish(), { class: "primary" });
    const cancel = button("Cancel", () => this.root.close());
    this.root = element(
      "dialog",
      { "aria-label": "Open a file" },
      [this.title, this.finding, this.asked, this.preview],
      element("p", { class: "buttons" }, this.confirm, cancel),
      this.more,
    );
  }

  // Opens a `file`, which has a name and, unless the server has offered it, its content.
  async open(file) {
    const { preview } = await this.bench.act("open", file);
    if (!preview) return;
    this.file = file;
    this.answers = {};
    this.more.open = false;
    this.show(preview);
    this.root.showModal();
  }

  show({ name, table, obstacle, lines, questions }) {
    const focused = document.activeElement.name;
    const cells = (row, i) => row.map((text, j) => element(i && j ? "td" : "th", {}, text));
    const rows = table?.rows.map((row, i) => element("tr", {}, cells(row, i)));
    const fields = (isAsked) =>
      questions.filter((one) => one.isAsked === isAsked).map((one) => this.field(one));
    this.title.textContent = `How is ${name} to be read?`;
    this.finding.textContent = table?.about ?? obstacle;
    this.asked.replaceChildren(...fields(true));
    this.others.replaceChildren(...fields(false));
    this.preview.replaceChildren(
      table ? element("table", {}, rows) : element("pre", {}, lines.join("\n")),
    );
    this.confirm.disabled = !table;
    if (focused) this.root.querySelector(`[name="${CSS.escape(focused)}"]`)?.focus();
  }

  field({ key, text, answers, isAsked }) {
    const change = () => this.answer(key, answers[select.selectedIndex - 1]?.[1]);
    const select = element(
      "select",
      { name: key, change },
      element("option", {}, isAsked && !(key in this.answers) ? "Choose…" : "Automatic"),
      answers.map(([words, value]) =>
        element("option", { selected: value === this.answers[key] }, words),
      ),
    );
    return element("label", {}, text, select);
  }

  async answer(key, value) {
    const answers = { ...this.answers, [key]: value };
    if (value === undefined) delete answers[key];
    this.answers = answers;
    this.confirm.disabled = true;
    const { preview } = await this.bench.query("preview", { ...this.file, answers });
    if (preview && answers === this.answers) this.show(preview);
  }

  finish() {
    this.root.close();
    this.bench.act("open", { ...this.file, answers: this.answers });
  }
}
