// Make elements. A string always becomes text, and never markup.
const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const LEAST_DRAG = 4; // pixels

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

// An attribute whose value is a function is a listener for the event of that name.
export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

export function button(text, click, attributes = {}) {
  return element("button", { type: "button", click, ...attributes }, text);
}

// A button for which a double click is one click.
export function singleButton(text, click, attributes = {}) {
  return button(text, (event) => event.detail < 2 && click(), attributes);
}

// A form that calls `submit` instead of leaving the page. It takes Enter itself, since Jupyter
// keeps the browser from doing so.
export function form(submit, attributes, ...children) {
  const listener = (event) => {
    event.preventDefault();
    submit();
  };
  const node = element("form", { submit: listener, ...attributes }, ...children);
  node.addEventListener("keydown", (event) => {
    const isEnter = event.key === "Enter" && !event.isComposing && !hasModifier(event);
    if (isEnter && event.target.matches("input")) listener(event);
  });
  return node;
}

export function hasModifier(event) {
  return event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
}

// Gives an element so many children, by making more or removing the last ones.
export function setChildCount(parent, count, make) {
  while (parent.childElementCount < count) parent.append(make());
  while (parent.childElementCount > count) parent.lastChild.remove();
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Follows a press until its release. It is a `click`, or else `move` gets the pixels that the
// pointer has gone, again and again, and `drop` is called at the end.
export function onDrag(press, node, { move, drop, click }) {
  let isDragged = false;
  node.setPointerCapture(press.pointerId);
  node.onpointermove = (event) => {
    const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
    isDragged ||= Math.hypot(dx, dy) > LEAST_DRAG;
    if (isDragged) move(dx, dy);
  };
  const end = () => {
    Object.assign(node, { onpointermove: null, onpointerup: null, onpointercancel: null });
    (isDragged ? drop : click)?.();
  };
  Object.assign(node, { onpointerup: end, onpointercancel: end });
}

export function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function clamp(value, least, greatest) {
  return Math.min(Math.max(value, least ?? -Infinity), greatest ?? Infinity);
}

export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

// Joins names with commas, and puts one that has a comma of its own in quotation marks.
export function joinNames(names) {
  return names.map((name) => (name.includes(",") ? `“${name}”` : name)).join(", ");
}
