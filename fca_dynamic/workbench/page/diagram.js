// The line diagram. Concepts glide to the places that Python gives, and they and their labels can
// be dragged. A concept is known by its intent, so that it outlasts a reply.
import { ARROWS, button, clamp, element, hasModifier, joinNames, onDrag, shape } from "./dom.js";
import { conceptShape, goneShape, labelShape, setEnds } from "./shapes.js";
import { Viewport } from "./viewport.js";

const GLIDE = 400; // milliseconds
const KEY_STEP = 14;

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

  reset() {
    this.viewport.reset();
  }

  showSettings({ settings }) {
    if (!this.bench.isEditable || !this.diagram) return;
    this.support.value = this.diagram.support;
    this.introducers.checked = settings.introducers;
  }

  show(scene) {
    const { title, concepts, edges, labels, gone, bounds, support } = scene.diagram;
    const hadOtherSupport = support !== this.diagram?.support;
    this.diagram = scene.diagram;
    if (hadOtherSupport || !this.support?.matches(":focus")) this.showSettings(scene);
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
    this.makeRoomForChanges();
    this.viewport.show(bounds, concepts);
    const news = [...concepts.filter((concept) => concept.isNew), ...gone];
    if (JSON.stringify(news.map(({ intent }) => intent)) !== this.news) this.viewport.include(news);
    this.news = JSON.stringify(news.map(({ intent }) => intent));
  }

  // The text under the diagram gets its height only here, so that no click shifts the diagram.
  makeRoomForChanges() {
    this.showLines(this.linesOnChange());
    this.details.style.height = "auto";
    this.details.style.height = `${this.details.offsetHeight + 1}px`;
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
    if (!this.diagram) return;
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

  // Lights all that is above and below the concept that Python names for the selection.
  mark(selected) {
    const { edges, labels } = this.diagram;
    const chosen = selected?.concept ?? -1;
    const isAbove = (i) => i === chosen || selected.above.includes(i);
    const isBelow = (i) => i === chosen || selected.below.includes(i);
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
    const { selection, selected } = this.bench;
    if (!this.diagram) return;
    const cut = ["", "Part of the diagram is out of sight. Drag it, or press Fit."];
    if (selected) this.showLines(linesOn(selected));
    else if (selection) this.showLines([["", "Waiting for its objects…"]]);
    else this.showLines(this.linesOnChange(this.viewport.isCut && cut));
  }

  showLines(lines) {
    const paragraph = ([title, text]) => element("p", {}, element("b", {}, title), " ", text);
    if (JSON.stringify(lines) === this.described) return;
    this.described = JSON.stringify(lines);
    this.details.replaceChildren(...lines.map(paragraph));
  }

  linesOnChange(remark) {
    const { concepts, gone, hasOutgrown } = this.diagram;
    const came = concepts.filter((concept) => concept.isNew);
    const listed = (some) => some.map(({ intent }) => `{${joinNames(intent)}}`).join("; ");
    if (!concepts.length) {
      return [["", "Add properties and objects under the table, or paste from a spreadsheet."]];
    }
    const lines = [
      gone.length > 0 && [`${gone.length} went`, listed(gone)],
      came.length > 0 && [`${came.length} came`, listed(came)],
      hasOutgrown && ["", "The lattice is now too large to draw. These are its largest concepts."],
      remark,
    ].filter(Boolean);
    return lines.length ? lines : [["", "Click a concept or an implication to see its objects."]];
  }
}

function linesOn({ concept, needed, concluded, objects, exceptions }) {
  const listed = ({ count, names }) =>
    joinNames(names) + (count > names.length ? ", …" : "") || "none";
  const size = `(${objects.count.toLocaleString("en")})`;
  return [
    concept === null && ["", `${concluded ? "Its" : "This"} concept is not drawn.`],
    exceptions?.count > 0 && ["Exceptions", listed(exceptions)],
    [`${concluded ? "Objects with the premise" : "Extent"} ${size}`, listed(objects)],
    !concluded && ["Intent", joinNames(needed) || "none"],
  ].filter(Boolean);
}
