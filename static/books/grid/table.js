// Draws the sheet. Of a large one it draws only the part in view, so that a key costs the same at any size.

import { grouped, isAmount, isText, placesOf } from "./figures.js";
import { isFuture, shownCell, shownRow } from "./sheet.js";

const ROW_HEIGHT = 28;
const PADDING = 20;
const MOST_DRAWN_WHOLE = 900;
const SPARE = 3;
const extents = new WeakMap();

function extentOf(cells) {
  if (!extents.has(cells)) {
    const amounts = cells.filter(isAmount);
    extents.set(cells, { largest: Math.max(0, ...amounts.map(Math.abs)), places: Math.max(0, ...amounts.map(placesOf)) });
  }
  return extents.get(cells);
}

function withChildren(parent, count, make) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
  return parent.children;
}

function heading(scope) {
  return Object.assign(document.createElement("th"), { scope });
}

function write(element, text, classes) {
  const className = Object.keys(classes).filter((name) => classes[name]).join(" ");
  if (element.textContent !== text) element.textContent = text;
  if (element.className !== className) element.className = className;
}

export class Table {
  constructor(frame, store) {
    Object.assign(this, { frame, store, extent: frame.firstElementChild, table: frame.querySelector("table") });
    const { fontSize, fontFamily } = getComputedStyle(frame);
    this.ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `600 ${fontSize} ${fontFamily}` });
    this.table.tHead.insertRow();
    this.measure();
    store.addEventListener("change", () => this.measure());
    store.addEventListener("select", () => this.draw());
    frame.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(frame);
  }

  measure() {
    const { sheet } = this.store;
    const rows = sheet.rows.map((_, row) => extentOf(shownRow(sheet, row)));
    const largest = Math.max(...rows.map((row) => row.largest));
    this.places = Math.min(Math.max(...rows.map((row) => row.places)), largest < 100 ? 4 : largest < 1000 ? 3 : 2);
    this.width = Math.max(innerWidth > 1000 ? 96 : 72, this.widthOf(grouped(-largest, this.places)));
    this.margin = Math.min(160, Math.max(...["Origin", ...sheet.origins].map((origin) => this.widthOf(origin))));
    const sizes = { row: ROW_HEIGHT, column: this.width, margin: this.margin };
    for (const [name, size] of Object.entries(sizes)) this.frame.style.setProperty(`--grid-${name}`, `${size}px`);
    this.extent.style.width = `${this.margin + sheet.ages.length * this.width}px`;
    this.extent.style.height = `${(sheet.rows.length + 1) * ROW_HEIGHT}px`;
  }

  widthOf(text) {
    return PADDING + Math.ceil(this.ruler.measureText(text.replace(/\d/g, "0")).width);
  }

  boxOf({ row, column }) {
    return { left: this.margin + column * this.width, top: (row + 1) * ROW_HEIGHT };
  }

  // The row is −1 over the ages, and the column −1 over the origins.
  cellAt({ clientX, clientY }, { headings }) {
    const [frame, extent] = [this.frame.getBoundingClientRect(), this.extent.getBoundingClientRect()];
    return {
      row: headings && clientY - frame.top < ROW_HEIGHT ? -1 : Math.floor((clientY - extent.top) / ROW_HEIGHT) - 1,
      column: headings && clientX - frame.left < this.margin ? -1 : Math.floor((clientX - extent.left - this.margin) / this.width),
    };
  }

  get rowsInView() {
    return Math.max(1, Math.floor(this.frame.clientHeight / ROW_HEIGHT) - 1);
  }

  reveal(cell) {
    const [{ frame }, { left, top }] = [this, this.boxOf(cell)];
    frame.scrollLeft = Math.min(Math.max(frame.scrollLeft, left + this.width - frame.clientWidth), left - this.margin);
    frame.scrollTop = Math.min(Math.max(frame.scrollTop, top + ROW_HEIGHT - frame.clientHeight), top - ROW_HEIGHT);
    const y = frame.getBoundingClientRect().top + top - frame.scrollTop;
    scrollBy(0, Math.min(y, Math.max(0, y + 2 * ROW_HEIGHT - innerHeight)));
  }

  partInView() {
    const [{ frame }, { rows, ages }] = [this, this.store.sheet];
    if (rows.length * ages.length <= MOST_DRAWN_WHOLE) return { top: 0, left: 0, height: rows.length, width: ages.length };
    const height = Math.min(rows.length, this.rowsInView + 2 * SPARE);
    const width = Math.min(ages.length, Math.ceil(frame.clientWidth / this.width) + 2 * SPARE);
    const first = (scrolled, most) => Math.max(0, Math.min(Math.floor(scrolled) - SPARE, most));
    const top = first(frame.scrollTop / ROW_HEIGHT, rows.length - height);
    return { top, left: first(frame.scrollLeft / this.width, ages.length - width), height, width };
  }

  draw() {
    const [{ sheet, range }, { top, left, height, width }] = [this.store, this.partInView()];
    this.table.style.cssText = `top: ${top * ROW_HEIGHT}px; left: ${left * this.width}px; width: ${this.margin + width * this.width}px`;
    const [corner, ...ages] = withChildren(this.table.tHead.rows[0], width + 1, () => heading("col"));
    write(corner, "Origin", {});
    ages.forEach((age, across) => {
      const column = left + across;
      write(age, String(sheet.ages[column]), { selected: column >= range.left && column <= range.right });
    });
    const lines = withChildren(this.table.tBodies[0], height, () => document.createElement("tr"));
    [...lines].forEach((line, down) => this.drawRow(line, top + down, left, width, range));
  }

  drawRow(line, row, left, width, range) {
    const { sheet } = this.store;
    const [origin, ...cells] = withChildren(line, width + 1, (index) => (index ? document.createElement("td") : heading("row")));
    const inRange = row >= range.top && row <= range.bottom;
    write(origin, sheet.origins[row], { selected: inRange });
    cells.forEach((element, across) => {
      const column = left + across;
      const [cell, future] = [shownCell(sheet, row, column), isFuture(sheet, row, column)];
      const obscured = cell === null && sheet.rows[row].cells[column] !== null;
      write(element, isAmount(cell) ? grouped(cell, this.places) : (cell ?? (obscured ? "?" : "")), {
        future,
        bad: isText(cell) || (future && cell !== null),
        latest: sheet.starts[row] + sheet.ages[column] === sheet.asAt,
        selected: inRange && column >= range.left && column <= range.right,
      });
    });
  }
}
