// The line diagram. Concepts glide to the places that Python gives, and can be clicked and dragged.
import { ARROWS, button, clamp, element, shape } from "./dom.js";

const RADIUS = 7;
const GLIDE = 400; // milliseconds
const KEY_STEP = 14;
const ZOOM_STEP = 1.15;
const LEAST_DRAG = 4; // pixels
const LEAST_VIEW = 300; // so that a small diagram is not blown up without end

export class DiagramPanel {
  constructor(bench) {
    this.bench = bench;
    this.places = [];
    this.nodes = [];
    this.title = element("span", { class: "quiet" });
    this.support = element("input", {
      type: "number",
      min: 0,
      change: () => bench.choose({ support: Math.round(Number(this.support.value)) }),
    });
    const controls = [
      element(
        "label",
        { title: "Show the concepts with this many objects" },
        "Support",
        this.support,
      ),
      button("Tidy", () => bench.act("tidy"), { title: "Lay the diagram out afresh" }),
    ];
    this.svg = shape("svg", { role: "group", "aria-label": "Line diagram" });
    this.svg.addEventListener("wheel", (event) => this.zoom(event), { passive: false });
    this.details = element("footer", { class: "details", role: "status" });
    this.root = element(
      "section",
      { class: "diagram" },
      element("header", {}, element("h2", {}, "Lattice"), this.title, bench.isEditable && controls),
      this.svg,
      this.details,
    );
  }

  showSettings(scene) {
    this.support.value = scene.support;
  }

  show(scene) {
    const focused = this.nodes.indexOf(this.svg.getRootNode().activeElement);
    const { title, concepts, edges, labels, bounds } = scene.diagram;
    this.diagram = scene.diagram;
    this.title.textContent = title;
    this.showSettings(scene);
    this.lines = edges.map(() => shape("line"));
    this.nodes = concepts.map((concept, i) => this.node(concept, i));
    this.labels = labels.map(({ kind, lines }) =>
      shape(
        "g",
        { class: `label ${kind}` },
        ...lines.map(([x, y, text]) => shape("text", { x, y }, text)),
      ),
    );
    this.svg.replaceChildren(...this.lines, ...this.labels, ...this.nodes);
    this.nodes[concepts.findIndex((concept) => concept.was === focused)]?.focus();
    const starts = concepts.map((concept) => this.places[concept.was] ?? [concept.x, concept.y]);
    this.glide(starts, viewOf(bounds));
  }

  node(concept, i) {
    const half = (kind, sweep) =>
      shape("path", {
        class: kind,
        d: `M${-RADIUS},0a${RADIUS},${RADIUS} 0 0 ${sweep} ${2 * RADIUS},0z`,
      });
    const intent = this.bench.names(concept.intent.slice(0, 20)).join(", ") || "no property";
    return shape(
      "g",
      {
        class: concept.isNew ? "concept new" : "concept",
        role: "button",
        tabindex: 0,
        "aria-label": `Concept: ${intent}`,
        pointerdown: (event) => this.grab(event, i),
        keydown: (event) => this.press(event, i),
      },
      shape("circle", { class: "halo", r: RADIUS + 5 }),
      shape("circle", { class: "ground", r: RADIUS }),
      concept.hasProperties && half("property", 1),
      concept.hasObjects && half("object", 0),
      shape("circle", { class: "rim", r: RADIUS }),
    );
  }

  glide(starts, view) {
    const startView = this.view ?? view;
    const begun = performance.now();
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const frame = () => {
      const time = isStill ? 1 : clamp((performance.now() - begun) / GLIDE, 0, 1);
      const share = time * (2 - time);
      const between = (start, end) => start.map((value, i) => value + share * (end[i] - value));
      this.places = this.diagram.concepts.map(({ x, y }, i) => between(starts[i], [x, y]));
      this.view = between(startView, view);
      this.place();
      if (time < 1) this.frame = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.frame);
    frame();
  }

  // Puts every element where `places` has its concept.
  place() {
    const { concepts, edges, labels } = this.diagram;
    this.svg.setAttribute("viewBox", this.view.join(" "));
    for (const [i, node] of this.nodes.entries()) {
      node.setAttribute("transform", `translate(${this.places[i]})`);
    }
    for (const [i, [upper, lower]] of edges.entries()) {
      const [[x1, y1], [x2, y2]] = [this.places[upper], this.places[lower]];
      for (const pair of Object.entries({ x1, y1, x2, y2 })) this.lines[i].setAttribute(...pair);
    }
    for (const [i, { concept }] of labels.entries()) {
      const [x, y] = this.places[concept];
      const offset = [x - concepts[concept].x, y - concepts[concept].y];
      this.labels[i].setAttribute("transform", `translate(${offset})`);
    }
  }

  // Ctrl with the wheel, or a pinch, zooms about the pointer, and never out past the whole.
  zoom(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { x, y } = this.pointOf(event);
    const [left, top, width, height] = this.view;
    const whole = viewOf(this.diagram.bounds);
    const by = event.deltaY < 0 ? 1 / ZOOM_STEP : ZOOM_STEP;
    const zoomed = [x - (x - left) * by, y - (y - top) * by, width * by, height * by];
    this.view = width * by < whole[2] ? zoomed : whole;
    this.place();
  }

  pointOf(event) {
    const pointer = new DOMPoint(event.clientX, event.clientY);
    return pointer.matrixTransform(this.svg.getScreenCTM().inverse());
  }

  // A press on a concept selects it, unless the pointer moves on and drags it.
  grab(press, i) {
    const concept = this.diagram.concepts[i];
    const node = this.nodes[i];
    let isDragged = false;
    node.setPointerCapture(press.pointerId);
    node.onpointermove = (event) => {
      const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
      isDragged ||= this.bench.isEditable && distance > LEAST_DRAG;
      if (!isDragged) return;
      const { x, y } = this.pointOf(event);
      cancelAnimationFrame(this.frame);
      this.places[i] = [x, clamp(y, ...concept.limits)];
      this.place();
    };
    node.onpointerup = () => {
      node.onpointermove = null;
      node.onpointerup = null;
      if (isDragged) this.move(i, ...this.places[i]);
      else this.bench.select(concept);
    };
  }

  press(event, i) {
    const concept = this.diagram.concepts[i];
    const step = this.bench.isEditable && ARROWS[event.key];
    if (step) this.move(i, concept.x + KEY_STEP * step[0], concept.y + KEY_STEP * step[1]);
    else if ([" ", "Enter"].includes(event.key)) this.bench.select(concept);
    else return;
    event.preventDefault();
  }

  move(concept, x, y) {
    this.bench.act("move", { concept, x: Math.round(x), y: Math.round(y) });
  }

  // Lights all that is above and below a concept, or above and below an implication's objects.
  mark(selection) {
    const { concepts, edges, labels } = this.diagram;
    const needed = selection?.intent ?? selection?.premise;
    const chosen = concepts.findIndex(({ intent }) => needed?.every((a) => intent.includes(a)));
    const isAbove = (i) => i === chosen || concepts[chosen].above.includes(i);
    const isBelow = (i) => i === chosen || concepts[i].above.includes(chosen);
    const isDim = (i) => chosen >= 0 && !isAbove(i) && !isBelow(i);
    for (const [i, node] of this.nodes.entries()) {
      node.classList.toggle("chosen", i === chosen);
      node.classList.toggle("dim", isDim(i));
    }
    for (const [i, [upper, lower]] of edges.entries()) {
      const isLit = chosen >= 0 && (isAbove(lower) || isBelow(upper));
      this.lines[i].classList.toggle("lit", isLit);
      this.lines[i].classList.toggle("dim", chosen >= 0 && !isLit);
    }
    for (const [i, { concept }] of labels.entries())
      this.labels[i].classList.toggle("dim", isDim(concept));
    this.details.replaceChildren(...this.described(selection));
  }

  described(selection) {
    const line = (title, text) => element("p", {}, element("b", {}, title), " ", text || "none");
    if (!selection) {
      const hint = this.nodes.length
        ? "Click a concept or an implication to see its objects."
        : "Add some properties and objects under the table, and then click its cells.";
      return [element("p", { class: "quiet" }, hint)];
    }
    const { objects, support, intent } = selection;
    const listed = objects.join(", ") + (objects.length < support ? ", …" : "");
    const count = support.toLocaleString("en");
    if (!intent) return [line(`Objects with the premise (${count})`, listed)];
    return [line(`Extent (${count})`, listed), line("Intent", this.bench.names(intent).join(", "))];
  }
}

function viewOf([left, top, right, bottom]) {
  const width = Math.max(right - left, LEAST_VIEW);
  const height = Math.max(bottom - top, LEAST_VIEW);
  return [(left + right - width) / 2, (top + bottom - height) / 2, width, height];
}
