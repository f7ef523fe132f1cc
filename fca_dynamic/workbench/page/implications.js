// The basis: first what the last edit took away and brought, and then the best supported.
import { element } from "./dom.js";

const KINDS = {
  "duquenne-guigues": "Duquenne-Guigues",
  "canonical-direct": "Canonical direct",
  d: "D-basis",
};

export class ImplicationPanel {
  constructor(bench) {
    this.bench = bench;
    this.title = element("span", { class: "quiet" });
    this.kind = element(
      "select",
      { "aria-label": "Kind of basis", change: () => bench.choose({ kind: this.kind.value }) },
      Object.entries(KINDS).map(([value, text]) => element("option", { value }, text)),
    );
    this.hide = element("input", {
      type: "checkbox",
      change: () => bench.choose({ hidesUnsupported: this.hide.checked }),
    });
    const controls = [this.kind, element("label", {}, this.hide, "Hide support 0")];
    this.list = element("ul");
    this.root = element(
      "section",
      { class: "basis" },
      element("header", {}, element("h2", {}, "Basis"), this.title),
      bench.isEditable && element("div", { class: "controls" }, controls),
      this.list,
    );
  }

  showSettings(scene) {
    this.kind.value = scene.kind;
    this.hide.checked = scene.hidesUnsupported;
  }

  show(scene) {
    const { title, change, listed, more, went } = scene.basis;
    const note = change || (this.bench.isEditable ? "" : KINDS[scene.kind]);
    this.title.textContent = note ? `${title} (${note})` : title;
    this.root.hidden = !this.bench.isEditable && listed.length === 0;
    this.showSettings(scene);
    this.buttons = new Map(listed.map((rule) => [rule, this.member(rule)]));
    this.list.replaceChildren(
      ...went.map(lostRule),
      ...[...this.buttons.values()].map((member) => element("li", {}, member)),
      ...(more > 0
        ? [element("li", { class: "quiet" }, `and ${more.toLocaleString("en")} more`)]
        : []),
    );
    if (change) this.list.scrollTop = 0;
  }

  member(rule) {
    const sign = (rule.isNew && "+") || (rule.isAccepted && "✓");
    const classes = [rule.isNew && "came", !rule.support && "unsupported"].filter(Boolean);
    return element(
      "button",
      {
        type: "button",
        class: ["rule", ...classes].join(" "),
        click: () => this.bench.select(rule),
      },
      element("span", { class: "sign" }, sign),
      writtenRule(this.bench.names(rule.premise), this.bench.names(rule.conclusions)),
      element("span", { class: "quiet", title: "Support" }, rule.support.toLocaleString("en")),
    );
  }

  mark(selection) {
    for (const [rule, member] of this.buttons) {
      member.setAttribute("aria-pressed", String(rule === selection));
    }
  }
}

function writtenRule(premise, conclusions) {
  const sides = [premise.join(", ") || "∅", element("b", {}, " → "), conclusions.join(", ")];
  return element("span", { class: "sides" }, sides);
}

function lostRule({ premise, conclusions, brokenBy }) {
  const reason = brokenBy.length > 0 && element("i", {}, ` broken by ${brokenBy.join(", ")}`);
  return element(
    "li",
    { class: "rule went" },
    element("span", { class: "sign" }, "−"),
    element("span", {}, element("s", {}, writtenRule(premise, conclusions)), reason),
  );
}
