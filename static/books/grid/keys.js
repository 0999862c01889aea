// The keys of a spreadsheet.

import { typedCell } from "./figures.js";
import { latestColumn, shownCell } from "./sheet.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

// To the end of this run of figures, or else to the next figure, or else to the grid's edge.
function jump(sheet, from, [down, across]) {
  const next = ({ row, column }) => ({ row: row + down, column: column + across });
  const exists = ({ row, column }) => row in sheet.rows && column in sheet.ages;
  const filled = (cell) => exists(cell) && shownCell(sheet, cell.row, cell.column) !== null;
  const inRun = filled(from) && filled(next(from));
  let cell = from;
  while (exists(next(cell))) {
    cell = next(cell);
    if (inRun ? !filled(next(cell)) : filled(cell)) break;
  }
  return cell;
}

export class Keys {
  leaving = false;
  // Enter after a run of Tabs returns to the column in which the run began.
  tabbedFrom = null;

  constructor(store, table, editor) {
    Object.assign(this, { store, table, editor });
    editor.input.addEventListener("keydown", (event) => {
      if (event.isComposing || event.altKey || MODIFIERS.includes(event.key)) return;
      const { leaving } = this;
      this.leaving = event.key === "Escape" && !editor.mode;
      if (!(leaving && event.key === "Tab") && this.press(event) !== false) event.preventDefault();
    });
    table.frame.addEventListener("mousedown", () => Object.assign(this, { leaving: false, tabbedFrom: null }));
  }

  // Returns false for a key that is left to the browser.
  press({ key, shiftKey: shift, ctrlKey, metaKey }) {
    const [{ editor }, command] = [this, ctrlKey || metaKey];
    if (key === "Escape") return editor.rest();
    if (key === "F2") return editor.begin("amended");
    if (key === "Tab") return this.tab(shift ? -1 : 1);
    if (key === "Enter") return command && editor.mode ? this.fill() : this.enter(shift ? -1 : 1);
    if (editor.mode !== "amended" && this.destination(key, this.store.cursor, command)) return this.move(key, shift, command);
    if (editor.mode) return command && key === "z" ? editor.rest() : false;
    if (key === "Delete" || key === "Backspace") return editor.fillSelection(null);
    return command ? this.shortcut(key.toLowerCase(), shift) : false;
  }

  shortcut(letter, shift) {
    const { store } = this;
    if (letter === "a") return store.select({ row: 0, column: 0 }, store.lastCell);
    if (letter !== "z" && letter !== "y") return false;
    store[letter === "y" || shift ? "redo" : "undo"]();
    return this.table.reveal(store.cursor);
  }

  destination(key, from, command) {
    const [{ sheet, lastCell }, { row, column }, arrow] = [this.store, from, ARROWS[key]];
    if (arrow) return command ? jump(sheet, from, arrow) : { row: row + arrow[0], column: column + arrow[1] };
    if (key === "Home") return { row: command ? 0 : row, column: 0 };
    if (key === "End") return command ? lastCell : { row, column: latestColumn(sheet, row) };
    if (key === "PageUp") return { row: row - this.table.rowsInView, column };
    return key === "PageDown" ? { row: row + this.table.rowsInView, column } : null;
  }

  move(key, extend, command) {
    const { store } = this;
    this.editor.commit();
    const to = this.destination(key, extend ? store.corner : store.cursor, command);
    this.go(extend ? store.cursor : to, to);
  }

  go(cursor, corner = cursor) {
    this.tabbedFrom = null;
    this.store.select(cursor, corner);
    this.table.reveal(this.store.corner);
  }

  tab(way) {
    this.editor.commit();
    const { cursor, lastCell } = this.store;
    const [width, from] = [lastCell.column + 1, this.tabbedFrom ?? cursor.column];
    const index = cursor.row * width + cursor.column + way;
    if (index < 0 || index >= width * (lastCell.row + 1)) return false;
    this.go({ row: Math.floor(index / width), column: index % width });
    if (this.store.cursor.row === cursor.row) this.tabbedFrom = from;
    return true;
  }

  enter(way) {
    this.editor.commit();
    const { row, column } = this.store.cursor;
    this.go({ row: row + way, column: this.tabbedFrom ?? column });
  }

  fill() {
    const cell = typedCell(this.editor.input.value);
    this.editor.rest();
    this.editor.fillSelection(cell);
  }
}
