// The cross table. Only the cells in sight are elements, and rows are fetched as they are needed.
import { ARROWS, clamp, element } from "./dom.js";
import { NameForms } from "./names.js";

const CELL = 28; // pixels, as in bench.css
const ROWS_AT_ONCE = 200;
const HEADING = -1; // the row of the properties' names, and the column of the objects' names
const LETTER = 7; // pixels, about
const LONGEST_NAME = 170;

export class TablePanel {
  constructor(bench) {
    this.bench = bench;
    this.cursor = { row: 0, column: 0 };
    this.forms = new NameForms(bench, () => this.grid.focus());
    this.title = element("span", { class: "quiet" });
    this.grid = element("table", {
      role: "grid",
      tabindex: 0,
      "aria-label": "Cross table. Arrows move, and Space toggles a cell or edits a name.",
      keydown: (event) => this.press(event),
    });
    this.extent = element("div", { class: "extent" }, this.grid);
    this.scroller = element("div", { class: "scroller", scroll: () => this.draw() }, this.extent);
    this.root = element(
      "section",
      { class: "table" },
      element("header", {}, element("h2", {}, "Table"), this.title),
      this.scroller,
      bench.isEditable && this.forms.root,
    );
    new ResizeObserver(() => this.scene && this.draw()).observe(this.scroller);
  }

  show(scene) {
    const earlier = this.scene;
    const width = scene.properties.length;
    this.scene = scene;
    this.rows = [...scene.rows];
    this.requested = new Set([0]);
    this.height = this.bench.isEditable ? scene.height : scene.rows.length;
    const cut = this.height < scene.height ? `, the first ${this.height} shown` : "";
    this.title.textContent = `${scene.height.toLocaleString("en")} × ${width}${cut}`;
    const room = (names) =>
      clamp(
        LETTER * names.reduce((most, name) => Math.max(most, name.length), 0) + 18,
        50,
        LONGEST_NAME,
      );
    this.left =
      room(scene.rows.map((row) => row.name)) + (scene.height > ROWS_AT_ONCE ? 4 * LETTER : 0);
    this.top = room(scene.properties);
    this.root.style.setProperty("--left", `${this.left}px`);
    this.root.style.setProperty("--top", `${this.top}px`);
    this.root.style.setProperty("--width", `${this.left + (width + 1) * CELL + 16}px`);
    this.extent.style.width = `${this.left + (width + 1) * CELL}px`;
    this.extent.style.height = `${this.top + (this.height + 1) * CELL}px`;
    if (earlier && scene.height > earlier.height)
      this.cursor = { row: scene.height - 1, column: 0 };
    this.forms.close();
    this.moveTo(this.cursor.row, this.cursor.column);
  }

  mark(selection) {
    this.needed = selection?.intent ?? selection?.premise;
    this.concluded = selection?.conclusions ?? [];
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
      span(scrollLeft, clientWidth - this.left, this.scene.properties.length),
    ];
  }

  draw() {
    const [rows, columns] = this.sight();
    const headings = columns.map((column) => {
      const name = this.scene.properties[column];
      const attributes = { title: name, class: this.columnMark(column) };
      return this.cell("th", HEADING, column, attributes, element("span", {}, name));
    });
    this.grid.replaceChildren(
      element("thead", {}, element("tr", {}, element("th"), headings)),
      element("tbody", {}, ...rows.map((row) => this.line(row, columns))),
    );
  }

  columnMark(column) {
    if (this.needed?.includes(column)) return "lit";
    return this.concluded?.includes(column) ? "concluded" : "";
  }

  line(row, columns) {
    if (!this.rows[row]) this.fetch(row);
    const { name, crosses } = this.rows[row] ?? { name: "…", crosses: [] };
    const isLit = this.needed?.every((column) => crosses.includes(column));
    const cells = columns.map((column) => {
      const has = crosses.includes(column);
      const attributes = {
        class: isLit ? this.columnMark(column) : "",
        "aria-label": `${name}, ${this.scene.properties[column]}: ${has ? "yes" : "no"}`,
      };
      return this.cell("td", row, column, attributes, has && "×");
    });
    const attributes = { title: name, class: isLit ? "lit" : "" };
    return element("tr", {}, this.cell("th", row, HEADING, attributes, name), cells);
  }

  cell(tag, row, column, attributes, content) {
    const click = () => {
      this.moveTo(row, column);
      this.use();
    };
    const place = { "data-row": row, "data-column": column, click };
    const cell = element(tag, { ...attributes, ...place }, content);
    if (row === this.cursor.row && column === this.cursor.column) {
      cell.classList.add("cursor");
      cell.id = `fca-cursor-${row}-${column}`;
      this.grid.setAttribute("aria-activedescendant", cell.id);
    }
    return cell;
  }

  async fetch(row) {
    const start = row - (row % ROWS_AT_ONCE);
    if (this.requested.has(start)) return;
    this.requested.add(start);
    const rows = this.rows;
    const reply = await this.bench.act("rows", { start });
    for (const [i, fetched] of (reply.rows ?? []).entries()) rows[start + i] = fetched;
    this.draw();
  }

  moveTo(wantedRow, wantedColumn) {
    const row = clamp(wantedRow, HEADING, this.height - 1);
    const column = clamp(wantedColumn, HEADING, this.scene.properties.length - 1);
    const [rows, columns] = this.sight();
    this.cursor = { row, column };
    const outside = (position, shown) =>
      position === HEADING || !shown.length
        ? 0
        : position - clamp(position, shown[0], shown.at(-1));
    this.scroller.scrollBy(CELL * outside(column, columns), CELL * outside(row, rows));
    this.draw();
  }

  // Toggles the cell under the cursor, or offers to rename or remove its object or property.
  use() {
    const { row, column } = this.cursor;
    if (!this.bench.isEditable || (row === HEADING && column === HEADING)) return;
    if (row === HEADING) this.forms.open("property", column, this.scene.properties[column]);
    else if (column === HEADING) this.forms.open("object", row, this.rows[row].name);
    else this.bench.act("toggle", { object: row, property: column });
  }

  press(event) {
    const page = this.sight()[0].length;
    const step = { ...ARROWS, PageUp: [0, -page], PageDown: [0, page] }[event.key];
    if (step) this.moveTo(this.cursor.row + step[1], this.cursor.column + step[0]);
    else if ([" ", "Enter", "x"].includes(event.key)) this.use();
    else return;
    event.preventDefault();
  }
}
