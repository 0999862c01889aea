// The buttons around the grid.

import { otherBasis } from "./bases.js";
import { copyWithHeadings } from "./copying.js";
import { attempt, focusGrid } from "./messages.js";
import { withDiagonal, withoutDiagonal } from "./shapes.js";
import { isEmpty, latestColumn, reinterpreted } from "./sheet.js";

export function followToolbar(grid, store, table) {
  const button = (name) => grid.querySelector(`[data-do=${name}]`);
  const show = (view) => view !== store.sheet.view && store.change({ ...store.sheet, view });
  const actions = {
    cumulative: () => show("cumulative"),
    incremental: () => show("incremental"),
    undo: () => store.undo(),
    redo: () => store.redo(),
    reinterpret: () => store.change(reinterpreted(store.sheet)),
    copyTable: () => copyWithHeadings(store.sheet),
    removeDiagonal: () => store.change(withoutDiagonal(store.sheet)),
    addDiagonal: () => {
      store.change(withDiagonal(store.sheet));
      const { sheet } = store;
      const row = Math.max(0, sheet.starts.findIndex((start) => sheet.ages.includes(sheet.asAt - start)));
      store.select({ row, column: latestColumn(sheet, row) });
      table.reveal(store.cursor);
    },
  };

  function refresh() {
    const { sheet } = store;
    for (const view of ["cumulative", "incremental"]) button(view).ariaPressed = sheet.view === view;
    if (!store.editable) return;
    button("undo").disabled = !store.canUndo;
    button("redo").disabled = !store.canRedo;
    button("reinterpret").textContent = `These figures are really ${otherBasis(sheet.view)}`;
    button("reinterpret").hidden = isEmpty(sheet);
    // A paste or a save hides it again. Typing does not, since that would move the grid under the user's hands.
    if (isEmpty(sheet)) document.getElementById("grid-start").hidden = false;
  }

  grid.addEventListener("click", (event) => {
    const action = actions[event.target.dataset.do];
    if (!action) return;
    attempt(action);
    focusGrid();
  });
  store.addEventListener("change", refresh);
  refresh();
}
