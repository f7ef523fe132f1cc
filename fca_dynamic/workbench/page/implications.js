// The list: what the last edit did to it, and then its members, the best first, page by page.
import { button, element, hasModifier, joinNames, singleButton } from "./dom.js";

const KINDS = {
  "duquenne-guigues": "Duquenne-Guigues basis",
  "canonical-direct": "Canonical direct basis",
  d: "D-basis",
  rules: "Rules with exceptions",
  accepted: "Accepted implications",
};
const FORMATS = { text: "Text", csv: "CSV", latex: "LaTeX" };
const SIGNS = { refuted: "−", replaced: "−", new: "+", accepted: "✓" };
const HEADINGS = { refuted: "refuted", replaced: "no longer listed, but not refuted", new: "new" };
const NEAR_THE_END = 400; // pixels

export class ImplicationPanel {
  name = "Implications";

  constructor(bench) {
    this.bench = bench;
    this.title = element("span", { class: "quiet" });
    this.changes = element("div", { class: "changes" });
    this.members = element("ul", { class: "members" });
    this.ending = element("p", { class: "quiet ending" });
    const scroll = () => this.loadIfNeeded();
    this.list = element("div", { class: "list", scroll }, this.changes, this.members, this.ending);
    this.root = element(
      "section",
      { class: "basis" },
      element("header", {}, element("h2", {}, this.name), this.title),
      bench.isEditable && this.controls(),
      this.list,
      bench.isEditable && this.exports(),
    );
  }

  controls() {
    const number = (setting, attributes) => {
      const change = () => this.bench.choose({ [setting]: Math.round(Number(input.value)) });
      const input = element("input", { type: "number", change, ...attributes });
      return input;
    };
    this.kind = element(
      "select",
      { "aria-label": "Kind of list", change: () => this.bench.choose({ kind: this.kind.value }) },
      Object.entries(KINDS).map(([value, text]) => element("option", { value }, text)),
    );
    this.support = number("support", { min: 0, "aria-label": "Support of the list" });
    this.confidence = number("confidence", { min: 1, max: 100, "aria-label": "Confidence" });
    this.search = element("input", {
      type: "search",
      placeholder: "Search: names, or a -> b",
      "aria-label": "Search the list",
      input: () => this.start(),
    });
    return element(
      "div",
      { class: "controls" },
      this.kind,
      element("label", {}, "Support", this.support),
      element("label", {}, "Confidence %", this.confidence),
      this.search,
    );
  }

  exports() {
    const exportAs = ([format, text]) =>
      singleButton(text, () => this.bench.export("implications", format), {
        "aria-label": `Export the list as ${text}`,
      });
    return element(
      "footer",
      { class: "controls" },
      singleButton("Copy", () => this.copy(), { title: "Copy the whole list" }),
      element("span", { class: "quiet" }, "Export"),
      Object.entries(FORMATS).map(exportAs),
    );
  }

  async copy() {
    const file = await this.bench.exported("implications", "text");
    if (file?.text === "") this.bench.say("There is nothing to copy: no implication stands.");
    if (!file?.text) return;
    try {
      await navigator.clipboard.writeText(file.text);
      this.bench.say("Copied the list.");
    } catch {
      this.bench.say("The browser allows no copying here. Export the list as text.", true);
    }
  }

  showSettings({ settings }) {
    if (!this.bench.isEditable) return;
    this.kind.value = settings.kind;
    this.support.value = settings.support;
    this.confidence.value = settings.confidence;
    this.support.parentNode.hidden = settings.kind === "accepted";
    this.confidence.parentNode.hidden = settings.kind !== "rules";
  }

  reset() {
    if (this.search) this.search.value = "";
    this.shown = null;
  }

  show(scene) {
    this.scene = scene;
    const { list, settings } = scene;
    const shown = JSON.stringify([list, settings]);
    if (shown === this.shown) return;
    this.shown = shown;
    const kind = this.bench.isEditable ? "" : ` (${KINDS[settings.kind]})`;
    this.title.textContent = list.title + kind;
    this.showSettings(scene);
    this.changes.replaceChildren(...list.changes.flatMap((group) => this.group(group)));
    this.start();
  }

  group({ mark, count, members }) {
    const part = members.length < count ? `, of which the first ${members.length} are here` : "";
    return [
      element("h3", {}, `${count.toLocaleString("en")} ${HEADINGS[mark]}${part}`),
      element("ul", {}, ...members.map((rule) => this.member(rule))),
    ];
  }

  // Starts the list again, with what the search finds.
  start() {
    if (!this.scene) return;
    const text = this.search?.value.trim();
    this.page = { terms: searchFor(text ?? "", this.scene.properties), hasMore: true };
    this.changes.hidden = Boolean(text);
    this.members.replaceChildren();
    this.list.scrollTop = 0;
    if (text) this.loadIfNeeded();
    else this.append(this.scene.list);
  }

  append({ members, hasMore }) {
    this.page.hasMore = hasMore;
    this.members.append(...members.map((rule) => this.member(rule)));
    const count = this.members.childElementCount.toLocaleString("en");
    const found = this.search?.value.trim() ? `${count} found` : "";
    this.ending.textContent = hasMore ? `These are the first ${count}.` : found;
    this.mark();
  }

  async loadIfNeeded() {
    const { page, list } = this;
    const isNear = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_THE_END;
    if (!this.bench.isEditable || !page.hasMore || page.isLoading || !isNear) return;
    page.isLoading = true;
    const start = this.members.childElementCount;
    const reply = await this.bench.query("list", { search: page.terms, start });
    page.isLoading = false;
    if (page === this.page && reply.members) this.append(reply);
  }

  // It is no button element, whose text could not be selected.
  member({ premise, conclusions, support, confidence, mark, against }) {
    const selection = { needed: premise, concluded: conclusions };
    const select = () => this.bench.select(selection);
    const withdraw = (event) => {
      event.stopPropagation();
      if (event.detail < 2) this.bench.act("withdraw", { premise, conclusions });
    };
    const share = confidence === null ? "" : `${Math.floor(100 * confidence + 1e-9)}%, `;
    const sides = [joinNames(premise) || "∅", element("b", {}, " → "), joinNames(conclusions)];
    return element(
      "li",
      {
        class: `rule ${mark} ${support ? "" : "unsupported"}`,
        role: "button",
        tabindex: 0,
        "data-selection": JSON.stringify(selection),
        click: select,
        keydown: (event) => {
          const isOurs = event.target === event.currentTarget && !hasModifier(event);
          if (isOurs && event.key === "Enter") select();
        },
      },
      element("span", { class: "sign" }, SIGNS[mark]),
      element(
        "span",
        {},
        element("span", { class: "sides" }, sides),
        against.length > 0 && element("i", {}, ` refuted by ${joinNames(against)}`),
        this.scene.settings.kind === "accepted" && button("Withdraw", withdraw),
      ),
      element(
        "span",
        { class: "quiet figures", title: "Support" },
        share + support.toLocaleString("en"),
      ),
    );
  }

  mark() {
    const selected = JSON.stringify(this.bench.selection);
    for (const member of this.list.querySelectorAll(".rule")) {
      member.setAttribute("aria-pressed", String(member.dataset.selection === selected));
    }
  }
}

// Returns, for each side of a rule, the properties that each part of a search may mean. A part is
// a name, a piece of some names, or else several of those with spaces between them.
function searchFor(text, properties) {
  const meant = (part) => {
    const exact = properties.filter((name) => name.toLowerCase() === part);
    const names = exact.length
      ? exact
      : properties.filter((name) => name.toLowerCase().includes(part));
    return names.length || !part.includes(" ") ? [names] : part.split(/ +/).flatMap(meant);
  };
  const terms = (side) =>
    side
      .split(",")
      .map((part) => part.trim())
      .filter(Boolean)
      .flatMap(meant);
  const [left, right] = text.toLowerCase().split(/->|→/);
  if (right === undefined) return { premise: [], conclusions: [], either: terms(left) };
  return { premise: terms(left), conclusions: terms(right), either: [] };
}
