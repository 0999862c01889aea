// One input lies over the selected cell and keeps the focus. Its text is selected, so typing replaces it.

import { typedCell } from "./figures.js";
import { attempt } from "./messages.js";
import { placeOf, requireWritable, shownCell, withBlock } from "./sheet.js";

export class Editor {
  // As in a spreadsheet, arrows leave a cell that is being "typed" and move the caret in one that is being "amended".
  mode = null;

  constructor(input, store, table) {
    Object.assign(this, { input, store, table });
    store.addEventListener("select", () => this.rest());
    input.addEventListener("input", () => this.mode || this.begin("typed"));
    input.addEventListener("focus", () => this.mode || input.select());
    input.addEventListener("blur", () => document.hasFocus() && this.commit());
    this.rest();
  }

  rest() {
    const [{ input }, { sheet, cursor }] = [this, this.store];
    const { left, top } = this.table.boxOf(cursor);
    this.mode = null;
    input.className = "";
    input.style.cssText = `left: ${left}px; top: ${top}px`;
    input.ariaLabel = placeOf(sheet, cursor.row, cursor.column);
    input.value = shownCell(sheet, cursor.row, cursor.column) ?? "";
    if (document.activeElement === input) input.select();
  }

  begin(mode) {
    const { sheet, cursor, editable } = this.store;
    if (!editable || !attempt(() => requireWritable(sheet, cursor.row, cursor.column, 1))) return this.rest();
    if (mode === "amended" && !this.mode) this.input.setSelectionRange(this.input.value.length, this.input.value.length);
    this.mode = mode;
    this.input.className = "editing";
    this.table.reveal(cursor);
  }

  commit() {
    if (!this.mode) return;
    const [{ sheet, cursor }, cell] = [this.store, typedCell(this.input.value)];
    this.rest();
    this.store.change(withBlock(sheet, cursor.row, cursor.column, [[cell]]));
  }

  fillSelection(cell) {
    const { store } = this;
    const block = store.selected(() => cell);
    if (store.editable) attempt(() => store.change(withBlock(store.sheet, store.range.top, store.range.left, block)));
  }
}
