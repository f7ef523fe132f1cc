// The cross table. Only the cells in sight are elements. They stay in place and change their
// content, so that no reply can take a cell away between the press and the release of a click.
import { ARROWS, clamp, element, form, hasModifier, setChildCount, setText } from "./dom.js";
import { NameForms } from "./names.js";

const CELL = 28; // pixels, as in bench.css
const ROWS_AT_ONCE = 2000;
const HEADING = -1; // the row of the properties' names, and the column of the objects' names
const NAME_FONT = "13px system-ui, sans-serif";
const NAME_MARGIN = 20;
const SHORTEST_NAME = 50;
const LONGEST_NAME = 240;
const MOST_FOR_HEADINGS = 0.45; // of the height in sight
const MOST_FOR_NAMES = 0.4; // of the width in sight, unless all columns fit
const HEADING_MARGIN = 14;
const WORD_LENGTHS = [16, 12, 10, 8, 7, 6, 5, 4, 3];

export class TablePanel {
  name = "Table";

  constructor(bench) {
    this.bench = bench;
    this.cursor = { row: 0, column: 0 };
    this.rows = [];
    this.unanswered = new Map(); // the crosses that were clicked, until Python has them too
    this.forms = new NameForms(bench, () => this.grid.focus());
    this.title = element("span", { class: "quiet" });
    this.head = element("tr");
    this.body = element("tbody");
    this.grid = element(
      "table",
      {
        role: "grid",
        tabindex: 0,
        "aria-label": "Cross table. Arrows move, and Space toggles a cell or edits a name.",
        keydown: (event) => this.press(event),
        click: (event) => this.click(event),
      },
      element("thead", {}, this.head),
      this.body,
    );
    this.search = element("input", {
      type: "search",
      placeholder: "Find",
      "aria-label": "Find an object or a property",
      input: () => this.find(false),
    });
    this.extent = element("div", { class: "extent" }, this.grid);
    this.scroller = element("div", { class: "scroller", scroll: () => this.draw() }, this.extent);
    const finder = bench.isEditable && form(() => this.find(true), {}, this.search);
    this.root = element(
      "section",
      { class: "table" },
      element("header", {}, element("h2", {}, this.name), this.title, finder),
      this.scroller,
      bench.isEditable && this.forms.root,
    );
    new ResizeObserver(() => this.scene && this.draw()).observe(this.scroller);
  }

  reset() {
    this.forms.reset();
    this.search.value = "";
    this.search.classList.remove("missed");
    this.cursor = { row: 0, column: 0 };
    this.scroller.scrollTo(0, 0);
  }

  show(scene) {
    if (scene.version === this.scene?.version) return;
    const width = scene.properties.length;
    const hasSameShape = scene.height === this.scene?.height && width === this.width;
    this.scene = scene;
    this.width = width;
    // Rows past the first ones stay as they were until they are fetched again.
    if (!hasSameShape) this.rows = [];
    Object.assign(this.rows, scene.rows);
    this.requested = new Set([0]);
    this.height = this.bench.isEditable ? scene.height : scene.rows.length;
    const cut = this.height < scene.height ? `, the first ${this.height} shown` : "";
    this.title.textContent = `${scene.height.toLocaleString("en")} × ${width}${cut}`;
    const further = scene.height > scene.rows.length ? NAME_MARGIN : 0;
    this.longestName = roomFor(scene.rows.map((row) => row.name)) + further;
    this.longestHeading = roomFor(scene.properties);
    this.root.style.setProperty("--width", `${this.longestName + (width + 1) * CELL + 16}px`);
    this.cursor.row = Math.min(this.cursor.row, Math.max(this.height - 1, 0));
    this.cursor.column = Math.min(this.cursor.column, Math.max(width - 1, 0));
    this.draw();
  }

  mark(selected) {
    this.selected = selected;
    this.draw();
  }

  // Returns the rows and the columns in sight.
  sight() {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const span = (scrolled, room, count) => {
      const first = clamp(Math.round(scrolled / CELL), 0, count);
      const length = clamp(Math.floor(room / CELL), 0, count - first);
      return Array.from({ length }, (_, i) => first + i);
    };
    return [
      span(scrollTop, clientHeight - this.top, this.height),
      span(scrollLeft, clientWidth - this.left, this.width),
    ];
  }

  draw() {
    const positions = (names) => names?.map((name) => this.scene.properties.indexOf(name));
    this.needed = positions(this.selected?.needed);
    this.concluded = positions(this.selected?.concluded);
    const { clientWidth } = this.scroller;
    const beside = Math.max(MOST_FOR_NAMES * clientWidth, clientWidth - this.width * CELL);
    this.left = clamp(Math.floor(beside), SHORTEST_NAME, this.longestName);
    this.root.style.setProperty("--left", `${this.left}px`);
    this.extent.style.width = `${this.left + (this.width + 1) * CELL}px`;
    const room = Math.floor(MOST_FOR_HEADINGS * this.scroller.clientHeight);
    this.top = clamp(room, SHORTEST_NAME, this.longestHeading);
    this.root.style.setProperty("--top", `${this.top}px`);
    this.extent.style.height = `${this.top + (this.height + 1) * CELL}px`;
    const [rows, columns] = this.sight();
    setChildCount(this.head, 1 + columns.length, () => element("th", {}, element("span")));
    for (const [i, column] of columns.entries()) {
      const heading = this.head.children[i + 1];
      heading.title = this.scene.properties[column];
      this.fill(heading, HEADING, column, this.columnMark(column));
      const text = fitted(heading.title, this.top - HEADING_MARGIN, this.scene.properties);
      setText(heading.firstChild, text);
    }
    setChildCount(this.body, rows.length, () => element("tr", {}, element("th")));
    for (const [i, row] of rows.entries()) this.drawRow(this.body.children[i], row, columns);
  }

  drawRow(line, row, columns) {
    this.fetch(row);
    const { name, crosses } = this.rows[row] ?? { name: "…", crosses: [] };
    const isLit = this.needed?.every((column) => crosses.includes(column));
    setChildCount(line, 1 + columns.length, () => element("td"));
    line.firstChild.title = name;
    this.fill(line.firstChild, row, HEADING, isLit ? "lit" : "");
    setText(line.firstChild, name);
    for (const [i, column] of columns.entries()) {
      const cell = line.children[i + 1];
      const has = this.hasCross(row, column);
      const label = `${name}, ${this.scene.properties[column]}: ${has ? "yes" : "no"}`;
      const waits = this.unanswered.has(JSON.stringify(this.namesOf(row, column)));
      this.fill(cell, row, column, isLit ? this.columnMark(column) : "");
      cell.classList.toggle("waiting", waits);
      cell.setAttribute("aria-label", waits ? `${label}, waiting` : label);
      setText(cell, has ? "×" : "");
    }
  }

  fill(cell, row, column, mark) {
    const hasCursor = row === this.cursor.row && column === this.cursor.column;
    Object.assign(cell.dataset, { row, column });
    cell.className = hasCursor ? `${mark} cursor` : mark;
    cell.id = hasCursor ? `fca-cursor-${row}-${column}` : "";
    if (hasCursor) this.grid.setAttribute("aria-activedescendant", cell.id);
  }

  columnMark(column) {
    if (this.needed?.includes(column)) return "lit";
    return this.concluded?.includes(column) ? "concluded" : "";
  }

  // Returns the names of a cell, which are what a request calls it by.
  namesOf(row, column) {
    return { object: this.rows[row]?.name, property: this.scene.properties[column] };
  }

  hasCross(row, column) {
    const clicked = this.unanswered.get(JSON.stringify(this.namesOf(row, column)));
    return clicked?.cross ?? this.rows[row]?.crosses.includes(column);
  }

  async fetch(row) {
    const start = row - (row % ROWS_AT_ONCE);
    const { requested } = this;
    if (requested.has(start)) return;
    requested.add(start);
    const reply = await this.bench.query("rows", { start });
    if (requested !== this.requested) return;
    for (const [i, fetched] of (reply.rows ?? []).entries()) this.rows[start + i] = fetched;
    this.draw();
  }

  moveTo(wantedRow, wantedColumn) {
    const row = clamp(wantedRow, HEADING, this.height - 1);
    const column = clamp(wantedColumn, HEADING, this.width - 1);
    const [rows, columns] = this.sight();
    this.cursor = { row, column };
    const outside = (position, shown) =>
      position === HEADING || !shown.length
        ? 0
        : position - clamp(position, shown[0], shown.at(-1));
    this.scroller.scrollBy(CELL * outside(column, columns), CELL * outside(row, rows));
    this.draw();
  }

  reveal({ row = this.cursor.row, column = this.cursor.column }) {
    this.moveTo(row, column);
  }

  // Moves the cursor to the next name that has the text: of the objects, and then the properties.
  async find(isAgain) {
    const text = this.search.value.trim();
    const { row, column } = this.cursor;
    const after = row === HEADING ? this.height + column + 1 : row + 1;
    const start = isAgain ? after : 0;
    const { found } = text ? await this.bench.query("find", { text, start }) : {};
    if (text !== this.search.value.trim()) return;
    this.search.classList.toggle("missed", found === null);
    if (!Number.isInteger(found)) return;
    if (found < this.height) this.moveTo(found, HEADING);
    else this.moveTo(HEADING, found - this.height);
  }

  click(event) {
    const { row, column } = event.target.closest("td, th")?.dataset ?? {};
    if (row === undefined || (event.detail > 1 && this.forms.hasJustClosed())) return;
    this.moveTo(Number(row), Number(column));
    this.use();
  }

  // Toggles the cell under the cursor, or offers to rename or remove its object or property.
  use() {
    const { row, column } = this.cursor;
    const { object, property } = this.namesOf(row, column);
    if (!this.bench.isEditable) return;
    if (row === HEADING && property !== undefined) this.forms.open("property", property);
    else if (column === HEADING && object !== undefined) this.forms.open("object", object);
    else if (object !== undefined && property !== undefined) this.toggle(row, column);
  }

  async toggle(row, column) {
    const names = this.namesOf(row, column);
    const key = JSON.stringify(names);
    const click = { cross: !this.hasCross(row, column) };
    this.unanswered.set(key, click);
    this.draw();
    const reply = await this.bench.act("set cell", { ...names, ...click });
    const kept = row >= ROWS_AT_ONCE && !reply.message && this.rows[row];
    if (kept) kept.crosses = kept.crosses.filter((other) => other !== column);
    if (kept && click.cross) kept.crosses.push(column);
    if (this.unanswered.get(key) === click) this.unanswered.delete(key);
    this.draw();
  }

  paste(text) {
    this.bench.act("paste", { text, ...this.namesOf(this.cursor.row, this.cursor.column) });
  }

  press(event) {
    const { row, column } = this.cursor;
    const page = this.sight()[0].length;
    const step = { ...ARROWS, PageUp: [0, -page], PageDown: [0, page] }[event.key];
    const end = { Home: 0, End: Infinity }[event.key];
    if (step) this.moveTo(row + step[1], column + step[0]);
    else if (end !== undefined) this.moveTo(event.ctrlKey ? end : row, end);
    else if (hasModifier(event) || ![" ", "Enter", "x"].includes(event.key)) return;
    else if (!this.forms.hasJustClosed()) this.use();
    event.preventDefault();
  }
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");
ruler.font = NAME_FONT;

// Returns the pixels that the longest of some names needs.
function roomFor(names) {
  const longest = names.reduce((most, name) => Math.max(most, ruler.measureText(name).width), 0);
  return clamp(Math.ceil(longest) + NAME_MARGIN, SHORTEST_NAME, LONGEST_NAME);
}

// Returns a name for so many pixels. If only its end would tell it from one of some `others`, it
// gets two lines, and its longest words are cut in place of that end.
function fitted(name, room, others) {
  const fits = (text) => ruler.measureText(text).width <= room;
  if (fits(name)) return name;
  const share = room / ruler.measureText(name).width;
  const inSight = name.slice(0, Math.max(share * name.length - 2, 1));
  if (!others.some((other) => other !== name && other.startsWith(inSight))) return name;
  const shortened = (line) => {
    let text = line;
    for (const length of WORD_LENGTHS) {
      if (fits(text)) break;
      text = line.replace(new RegExp(`(\\p{L}{${length}})\\p{L}{2,}`, "gu"), "$1.");
    }
    return text;
  };
  const words = name.split(" ");
  const half = Math.ceil(words.length / 2);
  const lines = [words.slice(0, half), words.slice(half)].map((some) => shortened(some.join(" ")));
  return lines.join("\n").trim();
}
