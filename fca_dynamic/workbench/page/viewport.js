// Which part of the diagram is in sight. It fits the picture until the user pans, zooms or drags.
import { ARROWS, clamp, hasModifier } from "./dom.js";

const READABLE_ZOOM = 0.94; // at which a label of 12 points has more than 11 pixels
const DISTANT_ZOOM = 0.45; // at which a concept can still be told from an edge
const LARGEST_FIT = 1.6;
const LEAST_ZOOM = 0.05;
const GREATEST_ZOOM = 8;
const ZOOM_STEP = 1.25;
const WHEEL_STEP = 100; // the pixels of one notch
const PAN_STEP = 60; // pixels
const LEAST_SHARE_IN_SIGHT = 0.25; // of the concepts
const MARGIN = 12; // points

export class Viewport {
  // `changed` is called whenever another part is in sight.
  constructor(svg, changed) {
    this.svg = svg;
    this.changed = changed;
    this.reset();
    this.centre = [0, 0];
    this.zoom = 1;
    new ResizeObserver(() => this.show(this.bounds, this.concepts)).observe(svg);
  }

  get size() {
    const { width, height } = this.svg.getBoundingClientRect();
    return [width || 1, height || 1];
  }

  // Takes the bounds of a new picture and its concepts, of which the first stays in sight.
  show(bounds, concepts) {
    const [, height] = this.size;
    if (this.isHeld) this.centre[1] += (height - this.height) / this.zoom / 2; // the top stays
    this.height = height;
    this.bounds = bounds;
    this.concepts = concepts;
    if (!bounds) return;
    if (this.isHeld) this.apply();
    else this.fit();
  }

  // Shows the whole picture if some places are out of sight, unless the user has panned or zoomed.
  include(places) {
    if (this.isChosen || places.every((place) => this.has(place))) return;
    this.showWhole();
  }

  has({ x, y }) {
    const [width, height] = this.size.map((pixels) => pixels / this.zoom / 2 - MARGIN);
    return Math.abs(x - this.centre[0]) <= width && Math.abs(y - this.centre[1]) <= height;
  }

  reset() {
    this.isHeld = false;
    this.isChosen = false;
    this.leastZoom = READABLE_ZOOM;
  }

  hold() {
    this.isHeld = true;
  }

  // Shows the whole picture or, if it would need less than the least zoom for that, its top.
  // Where that has too few of the concepts, it shows their middle from further away.
  fit() {
    const [left, top, right, bottom] = this.bounds;
    const [width, height] = this.size;
    const whole = Math.min(width / (right - left), height / (bottom - top));
    const lookAt = (x, y, leastZoom) => {
      this.zoom = clamp(whole, leastZoom, LARGEST_FIT);
      const within = (place, start, end, pixels) => {
        const half = Math.min(pixels / this.zoom, end - start) / 2;
        return clamp(place, start + half, end - half);
      };
      this.centre = [within(x, left, right, width), within(y, top, bottom, height)];
    };
    const { concepts } = this;
    const median = (key) =>
      concepts.map((one) => one[key]).sort((a, b) => a - b)[concepts.length >> 1];
    lookAt(concepts[0]?.x ?? 0, top, this.leastZoom);
    if (concepts.filter((one) => this.has(one)).length < LEAST_SHARE_IN_SIGHT * concepts.length) {
      lookAt(median("x"), median("y"), Math.min(this.leastZoom, DISTANT_ZOOM));
    }
    this.apply();
  }

  // Later pictures are then shown whole too, however small their labels get.
  showWhole() {
    this.reset();
    this.leastZoom = LEAST_ZOOM;
    if (this.bounds) this.fit();
  }

  get isCut() {
    if (!this.bounds) return false;
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    const [left, top, right, bottom] = this.bounds;
    const isNarrow = left + MARGIN < x || right - MARGIN > x + width;
    return isNarrow || top + MARGIN < y || bottom - MARGIN > y + height;
  }

  apply() {
    const [width, height] = this.size.map((pixels) => pixels / this.zoom);
    const [x, y] = this.centre;
    this.svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
    this.changed();
  }

  // Moves the sight by some pixels, from where it is or from an earlier centre.
  pan(dx, dy, [x, y] = this.centre) {
    this.hold();
    this.isChosen = true;
    this.centre = [x + dx / this.zoom, y + dy / this.zoom];
    this.apply();
  }

  // Zooms by some steps, about a point of the picture that stays where it is.
  zoomBy(steps, about = this.centre) {
    const earlier = this.zoom;
    this.hold();
    this.isChosen = true;
    this.zoom = clamp(earlier * ZOOM_STEP ** steps, LEAST_ZOOM, GREATEST_ZOOM);
    this.centre = about.map((fixed, i) => fixed + ((this.centre[i] - fixed) * earlier) / this.zoom);
    this.apply();
  }

  // The wheel and two fingers pan. With Ctrl, and that is how a pinch comes too, they zoom.
  wheel(event) {
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_STEP / 3;
    event.preventDefault();
    if (!event.ctrlKey && !event.metaKey) {
      this.pan(event.deltaX * pixels, event.deltaY * pixels);
      return;
    }
    const pointer = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = pointer.matrixTransform(this.svg.getScreenCTM().inverse());
    this.zoomBy(clamp((-5 * event.deltaY * pixels) / WHEEL_STEP, -1, 1), [x, y]);
  }

  press(event) {
    const steps = { "+": 1, "=": 1, "-": -1 }[event.key];
    const arrow = ARROWS[event.key];
    if (event.defaultPrevented || (hasModifier(event) && !event.shiftKey)) return;
    if (steps) this.zoomBy(steps);
    else if (arrow) this.pan(PAN_STEP * arrow[0], PAN_STEP * arrow[1]);
    else if (event.key === "0") this.showWhole();
    else return;
    event.preventDefault();
  }
}
