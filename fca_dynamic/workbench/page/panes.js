// The three panes side by side, with a handle between two of them and a switch for each.
import { button, clamp, element, onDrag } from "./dom.js";

const LEAST_WIDTH = 120; // pixels
const HANDLE_STEP = 40;

export class Panes {
  constructor(panels) {
    this.panes = panels.map((panel) => panel.root);
    const [left, middle, right] = this.panes;
    this.handles = [this.handle(left, 1), this.handle(right, -1)];
    this.switches = panels.map((panel) => this.switchOf(panel));
    const parts = [left, this.handles[0], middle, this.handles[1], right];
    this.root = element("div", { class: "panels" }, parts);
  }

  // `direction` is that in which the pane grows. The middle one takes what the others leave.
  handle(pane, direction) {
    const resize = (width) => {
      pane.style.width = `${clamp(width, LEAST_WIDTH, this.root.clientWidth - 2 * LEAST_WIDTH)}px`;
    };
    const handle = element("div", {
      class: "handle",
      role: "separator",
      tabindex: 0,
      "aria-orientation": "vertical",
      "aria-label": "Width of the pane",
      pointerdown: (press) => {
        const width = pane.offsetWidth;
        onDrag(press, handle, { move: (dx) => resize(width + direction * dx) });
      },
      keydown: (event) => {
        const step = { ArrowLeft: -HANDLE_STEP, ArrowRight: HANDLE_STEP }[event.key];
        if (step) resize(pane.offsetWidth + direction * step);
      },
    });
    return handle;
  }

  switchOf({ root, name }) {
    const toggle = () => {
      const shown = this.panes.filter((pane) => !pane.hidden);
      root.hidden = !root.hidden && shown.length > 1;
      paneSwitch.setAttribute("aria-pressed", String(!root.hidden));
      const [left, middle, right] = this.panes.map((pane) => !pane.hidden);
      this.handles[0].hidden = !left || !(middle || right);
      this.handles[1].hidden = !right || !middle;
      this.panes[0].classList.toggle("rest", !middle && !right);
      this.panes[2].classList.toggle("rest", !middle);
    };
    const paneSwitch = button(name, toggle, { class: "switch", "aria-pressed": "true" });
    return paneSwitch;
  }
}
