// What the grid holds now, what it held before, and what is selected.

const MOST_UNDOS = 500;
const CONTENT = ["rows", "origins", "starts", "ages", "asAt", "grain", "measure", "exposure"];

export class Store extends EventTarget {
  cursor = { row: 0, column: 0 };
  corner = this.cursor;
  #undone = [];
  #done = [];

  constructor(sheet, editable) {
    super();
    this.sheet = this.saved = sheet;
    this.editable = editable;
  }

  get unsaved() {
    return CONTENT.some((part) => this.sheet[part] !== this.saved[part]);
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  get range() {
    const [top, bottom] = [this.cursor.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.cursor.column, this.corner.column].sort((a, b) => a - b);
    return { top, left, bottom, right };
  }

  get lastCell() {
    return { row: this.sheet.rows.length - 1, column: this.sheet.ages.length - 1 };
  }

  // An array for each selected row, with the result of `cellAt(row, column)` for each selected column.
  selected(cellAt) {
    const { top, left, bottom, right } = this.range;
    const rowAt = (row) => Array.from({ length: right - left + 1 }, (_, across) => cellAt(row, left + across));
    return Array.from({ length: bottom - top + 1 }, (_, down) => rowAt(top + down));
  }

  select(cursor, corner = cursor) {
    [this.cursor, this.corner] = [cursor, corner].map((cell) => this.#within(cell));
    this.dispatchEvent(new Event("select"));
  }

  change(sheet) {
    if (sheet === this.sheet) return;
    this.#done = [...this.#done.slice(1 - MOST_UNDOS), this.#moment()];
    this.#undone = [];
    this.#show({ ...this.#moment(), sheet });
  }

  undo() {
    this.#travel(this.#done, this.#undone);
  }

  redo() {
    this.#travel(this.#undone, this.#done);
  }

  #travel(from, to) {
    if (!from.length) return;
    const moment = from.pop();
    to.push({ ...moment, sheet: this.sheet });
    this.#show(moment);
  }

  #moment() {
    return { sheet: this.sheet, cursor: this.cursor, corner: this.corner };
  }

  #show({ sheet, cursor, corner }) {
    this.sheet = sheet;
    [this.cursor, this.corner] = [cursor, corner].map((cell) => this.#within(cell));
    this.dispatchEvent(new Event("change"));
    this.dispatchEvent(new Event("select"));
  }

  #within({ row, column }) {
    const last = this.lastCell;
    return { row: Math.max(0, Math.min(row, last.row)), column: Math.max(0, Math.min(column, last.column)) };
  }
}
