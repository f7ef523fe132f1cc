// The line diagram. Concepts glide to the places that Python gives, and they and their labels can
// be dragged. A concept is known by its intent, so that it outlasts a reply.
import { ARROWS, button, clamp, element, hasModifier, joinNames, onDrag, shape } from "./dom.js";
import { conceptShape, goneShape, labelShape, setEnds } from "./shapes.js";
import { Viewport } from "./viewport.js";

const GLIDE = 400; // milliseconds
const KEY_STEP = 14;
const MOST_NAMED = 60; // objects of a concept or an implication

const keyOf = (intent) => JSON.stringify(intent);

export class DiagramPanel {
  name = "Lattice";

  constructor(bench) {
    this.bench = bench;
    this.nodes = new Map(); // by key, like `places`
    this.places = new Map();
    this.held = new Map(); // the places of what is dragged, until Python has them too
    this.title = element("span", { class: "quiet" });
    this.layers = [shape("g"), shape("g"), shape("g")];
    this.svg = shape(
      "svg",
      {
        role: "group",
        tabindex: 0,
        "aria-label": "Line diagram. Arrows pan, + and - zoom, and 0 shows all of it.",
        pointerdown: (event) => this.grab(event),
        keydown: (event) => this.viewport.press(event),
      },
      this.layers,
    );
    this.viewport = new Viewport(this.svg, () => this.describe());
    const wheel = (event) => {
      const isOurs = bench.hasWindow || event.ctrlKey || this.svg.matches(":focus-within");
      if (isOurs) this.viewport.wheel(event);
    };
    this.svg.addEventListener("wheel", wheel, { passive: false });
    this.details = element("footer", { class: "details", role: "status" });
    this.root = element(
      "section",
      { class: "diagram" },
      element("header", {}, element("h2", {}, this.name), this.title),
      element(
        "div",
        { class: "controls" },
        bench.isEditable && this.controls(),
        this.zoomButtons(),
      ),
      this.svg,
      this.details,
    );
  }

  controls() {
    const choose = (settings) => {
      this.viewport.reset();
      this.bench.choose(settings);
    };
    this.support = element("input", {
      type: "number",
      min: 0,
      change: () => choose({ diagram_support: Math.round(Number(this.support.value)) }),
    });
    this.introducers = element("input", {
      type: "checkbox",
      change: () => choose({ introducers: this.introducers.checked }),
    });
    const tidy = () => {
      this.viewport.reset();
      this.bench.act("tidy");
    };
    const explained = "Only the concepts that introduce an object or a property";
    return [
      element("label", { title: "Only concepts with so many objects" }, "Support", this.support),
      element("label", { title: explained }, this.introducers, "Introducers"),
      button("Tidy", tidy, { title: "Lay the diagram out afresh" }),
    ];
  }

  zoomButtons() {
    return [
      button("−", () => this.viewport.zoomBy(-1), { "aria-label": "Zoom out" }),
      button("+", () => this.viewport.zoomBy(1), { "aria-label": "Zoom in" }),
      button("Fit", () => this.viewport.showWhole(), { title: "Show all of the diagram" }),
    ];
  }

  showSettings({ diagram, settings }) {
    if (!this.bench.isEditable) return;
    this.support.value = diagram.support;
    this.introducers.checked = settings.introducers;
  }

  show(scene) {
    const { title, concepts, edges, labels, gone, bounds, support } = scene.diagram;
    const hadOtherSupport = support !== this.diagram?.support;
    if (hadOtherSupport || !this.support?.matches(":focus")) this.showSettings(scene);
    this.diagram = scene.diagram;
    this.keys = concepts.map(({ intent }) => keyOf(intent));
    this.title.textContent = title;
    this.lines = edges.map(() => shape("line", { class: "edge" }));
    this.ties = labels.map(() => shape("line", { class: "tie" }));
    this.labels = labels.map(labelShape);
    this.layers[0].replaceChildren(...gone.map(goneShape), ...this.lines, ...this.ties);
    this.layers[1].replaceChildren(...this.labels);
    this.showNodes(concepts);
    const start = ({ was, x, y }, i) =>
      this.places.get(this.keys[i]) ?? this.places.get(keyOf(was)) ?? [x, y];
    this.glide(concepts.map(start));
    this.viewport.show(bounds, concepts[0]?.x ?? 0);
  }

  showNodes(concepts) {
    for (const [key, node] of this.nodes) {
      if (this.keys.includes(key)) continue;
      node.remove();
      this.nodes.delete(key);
    }
    for (const [i, concept] of concepts.entries()) {
      const key = this.keys[i];
      if (!this.nodes.has(key)) {
        this.nodes.set(key, conceptShape(concept));
        this.nodes.get(key).addEventListener("keydown", (event) => this.press(event, key));
        this.layers[2].insertBefore(this.nodes.get(key), this.layers[2].children[i] ?? null);
      }
      const { classList } = this.nodes.get(key);
      classList.toggle("new", concept.isNew);
      classList.toggle("has-properties", concept.hasProperties);
      classList.toggle("has-objects", concept.hasObjects);
    }
  }

  glide(starts) {
    const begun = performance.now();
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const frame = () => {
      const time = isStill ? 1 : clamp((performance.now() - begun) / GLIDE, 0, 1);
      const share = time * (2 - time);
      const between = (start, end) => start.map((value, i) => value + share * (end[i] - value));
      const place = ({ x, y }, i) => [this.keys[i], between(starts[i], [x, y])];
      this.places = new Map(this.diagram.concepts.map(place));
      this.place();
      if (time < 1) this.frame = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.frame);
    frame();
  }

  placeOf(concept) {
    return this.held.get(this.keys[concept]) ?? this.places.get(this.keys[concept]);
  }

  // Returns the way from a concept to the middle of its label.
  offsetOf({ concept, kind, box: [left, top, right, bottom] }) {
    const { x, y } = this.diagram.concepts[concept];
    return (
      this.held.get(kind + this.keys[concept]) ?? [(left + right) / 2 - x, (top + bottom) / 2 - y]
    );
  }

  // Puts every element where its concept is.
  place() {
    const { edges, labels } = this.diagram;
    for (const [i, key] of this.keys.entries()) {
      this.nodes.get(key).setAttribute("transform", `translate(${this.placeOf(i)})`);
    }
    for (const [i, [upper, lower]] of edges.entries()) {
      setEnds(this.lines[i], this.placeOf(upper), this.placeOf(lower));
    }
    for (const [i, label] of labels.entries()) {
      const [x, y] = this.placeOf(label.concept);
      const [dx, dy] = this.offsetOf(label);
      const isTied = label.isTied || this.held.has(label.kind + this.keys[label.concept]);
      this.labels[i].setAttribute("transform", `translate(${x + dx},${y + dy})`);
      setEnds(this.ties[i], [x, y], isTied ? [x + dx, y + dy] : [x, y]);
    }
  }

  // A press on a concept or a label selects it, unless it drags. A drag anywhere else pans.
  grab(press) {
    const label = this.diagram.labels[this.labels.indexOf(press.target.closest(".label"))];
    const node = press.target.closest(".concept");
    const i = label?.concept ?? this.keys.findIndex((key) => this.nodes.get(key) === node);
    const concept = this.diagram.concepts[i];
    const click = () => this.bench.select(concept ? { needed: concept.intent } : null);
    const { centre } = this.viewport;
    if (press.button !== 0) return;
    if (!concept || !this.bench.isEditable) {
      onDrag(press, this.svg, { click, move: (dx, dy) => this.viewport.pan(-dx, -dy, centre) });
      return;
    }
    const key = (label?.kind ?? "") + this.keys[i];
    const [x, y] = label ? this.offsetOf(label) : this.placeOf(i);
    const move = (dx, dy) => {
      const { zoom } = this.viewport;
      const limits = label ? [] : concept.limits;
      this.hold(key, [x + dx / zoom, clamp(y + dy / zoom, ...limits)]);
    };
    onDrag(press, this.svg, { click, move, drop: () => this.drop(key, concept, label?.kind) });
  }

  press(event, key) {
    const i = this.keys.indexOf(key);
    const concept = this.diagram.concepts[i];
    const step = this.bench.isEditable && ARROWS[event.key];
    const [x, y] = this.held.get(key) ?? [concept.x, concept.y];
    if (hasModifier(event)) return;
    if (step) {
      this.hold(key, [x + KEY_STEP * step[0], clamp(y + KEY_STEP * step[1], ...concept.limits)]);
      this.drop(key, concept);
    } else if ([" ", "Enter"].includes(event.key)) {
      this.bench.select({ needed: concept.intent });
    } else {
      return;
    }
    event.preventDefault();
  }

  hold(key, place) {
    this.viewport.hold();
    this.held.set(key, place);
    if (this.places.has(key)) this.places.set(key, place);
    this.place();
  }

  async drop(key, { intent }, label) {
    const place = this.held.get(key);
    const [x, y] = place.map(Math.round);
    await this.bench.act("move", { intent, label, x, y });
    if (this.held.get(key) === place) this.held.delete(key);
    this.glide(this.keys.map((_, i) => this.placeOf(i)));
  }

  // Lights all that is above and below a concept, or above and below an implication's objects.
  mark(selection) {
    const { concepts, edges, labels } = this.diagram;
    const has = ({ intent }) => selection?.needed.every((name) => intent.includes(name));
    const chosen = concepts.findIndex(has);
    const isAbove = (i) => i === chosen || concepts[chosen].above.includes(i);
    const isBelow = (i) => i === chosen || concepts[i].above.includes(chosen);
    const isDim = (i) => chosen >= 0 && !isAbove(i) && !isBelow(i);
    for (const [i, key] of this.keys.entries()) {
      this.nodes.get(key).classList.toggle("chosen", i === chosen);
      this.nodes.get(key).classList.toggle("dim", isDim(i));
    }
    for (const [i, [upper, lower]] of edges.entries()) {
      const isLit = chosen >= 0 && (isAbove(lower) || isBelow(upper));
      this.lines[i].classList.toggle("lit", isLit);
      this.lines[i].classList.toggle("dim", chosen >= 0 && !isLit);
    }
    for (const [i, { concept }] of labels.entries()) {
      this.labels[i].classList.toggle("dim", isDim(concept));
    }
    this.describe();
  }

  describe() {
    const { selection } = this.bench;
    const lines = selection ? this.linesOn(selection) : this.linesOnChange();
    const paragraph = ([title, text]) => element("p", {}, element("b", {}, title), " ", text);
    if (JSON.stringify(lines) === this.described) return;
    this.described = JSON.stringify(lines);
    this.details.replaceChildren(...lines.map(paragraph));
  }

  linesOn({ needed, concluded }) {
    const { rows, height } = this.bench.scene;
    const objects = this.bench.table.objectsWith(needed);
    const concept = this.diagram.concepts[this.keys.indexOf(keyOf(needed))];
    const count = concept?.support ?? (rows.length === height ? objects.length : null);
    const isCut = objects.length > MOST_NAMED || count !== objects.length;
    const listed = joinNames(objects.slice(0, MOST_NAMED)) + (isCut ? ", …" : "") || "none";
    const size = count === null ? "" : ` (${count.toLocaleString("en")})`;
    if (concluded) {
      return [
        ...this.linesOnExceptions(objects, concluded),
        [`Objects with the premise${size}`, listed],
      ];
    }
    return [
      [`Extent${size}`, listed],
      ["Intent", joinNames(needed) || "none"],
    ];
  }

  linesOnExceptions(objects, concluded) {
    const agreeing = new Set(this.bench.table.objectsWith(concluded));
    const exceptions = objects.filter((name) => !agreeing.has(name));
    const { rows, height } = this.bench.scene;
    const isCut = exceptions.length > MOST_NAMED || rows.length < height;
    const listed = joinNames(exceptions.slice(0, MOST_NAMED)) + (isCut ? ", …" : "");
    return exceptions.length ? [["Exceptions", listed]] : [];
  }

  linesOnChange() {
    const { concepts, gone } = this.diagram;
    const came = concepts.filter((concept) => concept.isNew);
    const listed = (some) => some.map(({ intent }) => `{${joinNames(intent)}}`).join("; ");
    if (!concepts.length) {
      return [["", "Add properties and objects under the table, or paste from a spreadsheet."]];
    }
    const lines = [
      this.viewport.isCut && ["", "Part of the diagram is out of sight. Drag it, or press Fit."],
      came.length > 0 && [`${came.length} came`, listed(came)],
      gone.length > 0 && [`${gone.length} went`, listed(gone)],
    ].filter(Boolean);
    return lines.length ? lines : [["", "Click a concept or an implication to see its objects."]];
  }
}
