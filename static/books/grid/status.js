// The lines under the grid: the selection, the latest diagonal, and the cells that stop a save.

import { counted, grouped, isAmount, isText, sum } from "./figures.js";
import { notice } from "./messages.js";
import { monthEnd } from "./periods.js";
import { withoutFuture } from "./shapes.js";
import { earlyCells, inWords, isEmpty, isFuture, lastMonthWithAmount, latestCells, placeOf, shownCell, textCells } from "./sheet.js";

function cellInWords(sheet, { row, column }) {
  const cell = shownCell(sheet, row, column);
  if (isText(cell)) return `“${cell.slice(0, 40)}” is not a number`;
  if (isAmount(cell)) return grouped(cell);
  if (isFuture(sheet, row, column)) return "future";
  return sheet.rows[row].cells[column] === null ? "unknown" : "unknown, because an earlier cell is";
}

function selectionInWords(store, places) {
  const { sheet, cursor } = store;
  const cells = store.selected((row, column) => shownCell(sheet, row, column)).flat();
  if (cells.length === 1) return `${placeOf(sheet, cursor.row, cursor.column)}: ${cellInWords(sheet, cursor)}`;
  const amounts = cells.filter(isAmount);
  return `Sum of ${counted(amounts.length, "amount")}: ${grouped(sum(amounts), places)}`;
}

function diagonalInWords(sheet, places) {
  const name = `Latest diagonal${sheet.dated ? `, ${monthEnd(sheet.asAt)}` : ""}`;
  if (isEmpty(sheet)) return name;
  const cells = latestCells(sheet, "cumulative");
  const amounts = cells.filter(isAmount);
  const unknown = cells.length - amounts.length;
  return `${name}: ${grouped(sum(amounts), places)} ${inWords(sheet.measure)} to date${unknown ? `, with ${counted(unknown, "origin")} unknown` : ""}`;
}

function faults(store, table) {
  const { sheet } = store;
  const [texts, early, last] = [textCells(sheet), earlyCells(sheet), lastMonthWithAmount(sheet)];
  const fault = (cells, what, choices) => {
    const show = () => {
      store.select(cells[0]);
      table.reveal(cells[0]);
    };
    const more = cells.length > 1 ? ` So ${cells.length > 2 ? "are" : "is"} ${counted(cells.length - 1, "other cell")}.` : "";
    const text = `${placeOf(sheet, cells[0].row, cells[0].column)} is ${what}.${more}`;
    return notice("error", text, { choices: [["Go to the cell", show], ...choices] });
  };
  const remedies = [["Clear the future cells", () => store.change(withoutFuture(store.sheet))]];
  if (last > sheet.asAt) {
    const label = `Move the latest diagonal ${sheet.dated ? `to ${monthEnd(last)}` : "to include them"}`;
    remedies.push([label, () => store.change({ ...store.sheet, asAt: last })]);
  }
  return [texts.length && fault(texts, "not a number", []), early.length && fault(early, "filled in but in the future", remedies)].filter(Boolean);
}

export function showStatus(store, table) {
  const part = (name) => document.getElementById(`grid-${name}`);
  const showSelection = () => (part("selection").textContent = selectionInWords(store, table.places));
  const showSheet = () => {
    part("diagonal").textContent = diagonalInWords(store.sheet, table.places);
    part("faults").replaceChildren(...faults(store, table));
  };
  store.addEventListener("select", showSelection);
  store.addEventListener("change", showSheet);
  showSelection();
  showSheet();
}
