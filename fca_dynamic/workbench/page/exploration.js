// Attribute exploration: one question, with a yes or a counterexample for its answer.
import { button, element, form } from "./dom.js";

export class ExplorationPanel {
  constructor(bench) {
    this.bench = bench;
    this.root = element("div", { class: "exploration", hidden: true, tabindex: -1 });
  }

  show({ exploration, properties }) {
    const hadFocus = this.root.matches(":focus-within");
    this.root.hidden = !exploration;
    if (!exploration) return;
    const { text, premise, accepted } = exploration;
    const question = element("p", { role: "status" }, element("b", {}, text));
    this.root.replaceChildren(question);
    if (!premise) return;
    const answer = this.counterexample(properties, premise);
    const yes = button("Yes", () => this.bench.act("accept"), { class: "primary" });
    const no = button("No, there is a counterexample", () => {
      answer.hidden = false;
      answer.elements[0].focus();
    });
    const count = element("span", { class: "quiet" }, accepted);
    this.root.append(element("p", {}, yes, no, count), answer);
    if (hadFocus) yes.focus();
  }

  counterexample(properties, premise) {
    const label = "Its name";
    const name = element("input", { type: "text", placeholder: label, "aria-label": label });
    const boxes = properties.map((_, position) => {
      const isGiven = premise.includes(position);
      return element("input", { type: "checkbox", checked: isGiven, disabled: isGiven });
    });
    const refute = () => {
      const crosses = [...boxes.keys()].filter((position) => boxes[position].checked);
      this.bench.act("refute", { name: name.value, crosses });
    };
    return form(
      refute,
      { hidden: true },
      name,
      boxes.map((box, position) => element("label", {}, box, properties[position])),
      element("button", { class: "primary" }, "Add it"),
    );
  }
}
