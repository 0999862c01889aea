// Puts the grid together.

import { followCopying } from "./copying.js";
import { Editor } from "./editor.js";
import { Keys } from "./keys.js";
import { focusGrid, say } from "./messages.js";
import { Pasting } from "./pasting.js";
import { followPointer } from "./pointer.js";
import { Saving } from "./saving.js";
import { followShapeForm } from "./shape_form.js";
import { fromServer } from "./sheet.js";
import { showSource } from "./source.js";
import { showStatus } from "./status.js";
import { Store } from "./store.js";
import { Table } from "./table.js";
import { followToolbar } from "./toolbar.js";

const opening = JSON.parse(document.getElementById("grid-opening").textContent);
const grid = document.getElementById("grid");
const store = new Store({ ...fromServer(opening.sheet), shaped: opening.shaped }, opening.editable);
const table = new Table(grid.querySelector(".grid-window"), store);
const editor = new Editor(document.getElementById("grid-cell"), store, table);

new Keys(store, table, editor);
followPointer(store, table, editor);
followCopying(store, editor);
followToolbar(grid, store, table);
showStatus(store, table);
showSource(store);
table.draw();

if (opening.editable) {
  const form = document.getElementById("grid-save");
  new Saving(form, opening, store, editor, new Pasting(form.dataset.paste, store, editor));
  followShapeForm(document.getElementById("grid-shape"), store);
  // A message is about the sheet as it was, and a question left standing could be answered for the wrong figures.
  store.addEventListener("change", () => say());
  focusGrid();
}
