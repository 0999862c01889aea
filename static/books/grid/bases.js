// A row keeps the basis on which it was last written, and the other is only a view of it. So switching loses nothing.

import { isAmount, isText, sum } from "./figures.js";

const views = new WeakMap();

export const otherBasis = (basis) => (basis === "cumulative" ? "incremental" : "cumulative");

function increments(cells) {
  return cells.map((cell, column) => {
    if (!isAmount(cell) || column === 0) return cell;
    return isAmount(cells[column - 1]) ? sum([cell, -cells[column - 1]]) : null;
  });
}

function runningTotals(cells) {
  let total = 0;
  return cells.map((cell) => {
    total = isAmount(cell) && total !== null ? sum([total, cell]) : null;
    return isText(cell) ? cell : total;
  });
}

export function cellsAs(row, basis) {
  if (row.basis === basis) return row.cells;
  if (!views.has(row)) views.set(row, basis === "cumulative" ? runningTotals(row.cells) : increments(row.cells));
  return views.get(row);
}

// The columns whose amounts would be lost by rewriting the row on `basis`: those that follow a blank or a text.
export function lostAs(row, basis) {
  const gap = row.basis === basis ? -1 : row.cells.findIndex((cell) => !isAmount(cell));
  return gap < 0 ? [] : row.cells.flatMap((cell, column) => (column > gap && isAmount(cell) ? [column] : []));
}

// The reader's rule: amounts are taken as cumulative only if under a fifth of their steps fall.
export function looksIncremental(rows) {
  const steps = rows.flatMap((row) => {
    const amounts = cellsAs(row, "cumulative").filter(isAmount);
    return amounts.slice(1).map((amount, before) => amount < amounts[before]);
  });
  return steps.length > 0 && steps.filter(Boolean).length >= steps.length / 5;
}
