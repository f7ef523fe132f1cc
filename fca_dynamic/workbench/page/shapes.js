// The shapes of a line diagram, each drawn around the origin.
import { shape } from "./dom.js";

const RADIUS = 7;
const LINE_HEIGHT = 14;
const MOST_SPOKEN = 20; // properties of a concept, for a screen reader

function half(kind, sweep) {
  const d = `M${-RADIUS},0a${RADIUS},${RADIUS} 0 0 ${sweep} ${2 * RADIUS},0z`;
  return shape("path", { class: kind, d });
}

export function conceptShape({ intent }) {
  const spoken = intent.slice(0, MOST_SPOKEN).join(", ") || "no property";
  return shape(
    "g",
    { class: "concept", role: "button", tabindex: 0, "aria-label": `Concept: ${spoken}` },
    shape("circle", { class: "halo", r: RADIUS + 5 }),
    shape("circle", { class: "ground", r: RADIUS }),
    half("property", 1),
    half("object", 0),
    shape("circle", { class: "rim", r: RADIUS }),
  );
}

export function labelShape({ kind, lines, box: [left, top, right, bottom], isTied }) {
  const [width, height] = [right - left, bottom - top];
  const line = (text, i) => shape("text", { y: (i + 0.5) * LINE_HEIGHT - height / 2 }, text);
  return shape(
    "g",
    { class: `label ${kind}${isTied ? " tied" : ""}` },
    shape("rect", { x: -width / 2, y: -height / 2, width, height, rx: 3 }),
    lines.map(line),
  );
}

export function goneShape({ x, y, intent }) {
  const title = shape("title", {}, `Gone: ${intent.join(", ")}`);
  return shape("circle", { class: "gone", cx: x, cy: y, r: RADIUS + 3 }, title);
}

export function setEnds(line, [x1, y1], [x2, y2]) {
  for (const pair of Object.entries({ x1, y1, x2, y2 })) line.setAttribute(...pair);
}
