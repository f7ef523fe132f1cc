// Attribute exploration: one question, with a yes or a counterexample for its answer.
import { button, element, form, singleButton } from "./dom.js";

export class ExplorationPanel {
  constructor(bench) {
    this.bench = bench;
    this.text = element("b", { role: "status", tabindex: -1 });
    this.count = element("span", { class: "quiet" });
    this.name = element("input", {
      type: "text",
      placeholder: "Its name",
      "aria-label": "Its name",
    });
    this.boxes = new Map();
    this.choices = element("span", { class: "choices" });
    this.counterexample = form(
      () => this.refute(),
      { hidden: true },
      this.name,
      this.choices,
      singleButton("Add it", () => this.refute(), { class: "primary" }),
    );
    this.answers = [
      singleButton("Yes", () => this.answer("accept"), { class: "primary" }),
      button("No, there is a counterexample", () => {
        this.counterexample.hidden = false;
        this.name.focus();
      }),
    ];
    const list = button("List the accepted", () => bench.choose({ kind: "accepted" }));
    this.root = element(
      "div",
      { class: "exploration", hidden: true },
      element("p", {}, this.text),
      element("p", {}, this.answers, this.count, list),
      this.counterexample,
    );
  }

  reset() {
    this.name.value = "";
    this.root.hidden = true;
  }

  show({ exploration, properties }) {
    this.root.hidden = !exploration;
    if (!exploration) return;
    const { text, accepted, question } = exploration;
    this.text.textContent = text;
    this.count.textContent = accepted;
    for (const answer of this.answers) answer.hidden = !question;
    const isSame = JSON.stringify(question) === JSON.stringify(this.question);
    this.question = question;
    if (!question || (!isSame && !this.name.value)) this.counterexample.hidden = true;
    if (!question || (isSame && properties.join() === [...this.boxes.keys()].join())) return;
    const wasChecked = (name) => isSame && this.boxes.get(name)?.checked;
    const box = (name) => {
      const disabled = question.premise.includes(name);
      const checked = disabled || wasChecked(name);
      return [name, element("input", { type: "checkbox", checked, disabled })];
    };
    this.boxes = new Map(properties.map(box));
    const labels = [...this.boxes].map(([name, input]) => element("label", {}, input, name));
    this.choices.replaceChildren(...labels);
  }

  // The keyboard goes to the question, so that a second Enter cannot answer the next one unseen.
  async answer(action, details = {}) {
    if (this.bench.isOutOfDate) return null;
    this.text.focus();
    return await this.bench.actAndFollow(action, { ...this.question, ...details });
  }

  async refute() {
    const properties = [...this.boxes].filter(([, box]) => box.checked).map(([name]) => name);
    const reply = await this.answer("refute", { name: this.name.value, properties });
    if (reply?.message) this.name.focus();
    if (!reply || reply.message) return;
    this.name.value = "";
    this.counterexample.hidden = true;
  }
}
