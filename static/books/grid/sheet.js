// The grid's contents. A sheet is never changed: each action makes a new one, which shares the rows that it left alone.
//
// `view` is the basis shown, `basis` the one to save on, and `settled` says that nobody need be asked which it is.

import { cellsAs, looksIncremental, lostAs, otherBasis } from "./bases.js";
import { isAmount, isText } from "./figures.js";

// An action that cannot be done, with the reason in words for the user.
export class Refusal extends Error {}

export const isFuture = (sheet, row, column) => sheet.starts[row] + sheet.ages[column] > sheet.asAt;
export const shownRow = (sheet, row) => cellsAs(sheet.rows[row], sheet.view);
export const isEmpty = (sheet) => sheet.rows.every((row) => row.cells.every((cell) => cell === null));
export const placeOf = (sheet, row, column) => `Origin ${sheet.origins[row]}, age ${sheet.ages[column]}`;
// What this grid is for. A pasted table may be headed as the other measure.
export const MEASURE = document.getElementById("grid").dataset.measure;
export const inWords = (measure) => measure.replace("_", " ");

export const latestColumn = (sheet, row) => sheet.ages.findLastIndex((_, column) => !isFuture(sheet, row, column));

// An amount in a future cell is shown as it was given where the view cannot work it out, so that it is never hidden.
export function shownCell(sheet, row, column) {
  return shownRow(sheet, row)[column] ?? (isFuture(sheet, row, column) ? sheet.rows[row].cells[column] : null);
}

export function fromServer({ cells, as_at: asAt, ...fields }, warnings = []) {
  const rows = cells.map((row) => ({ basis: fields.basis, cells: row }));
  return { ...fields, asAt, rows, warnings, view: fields.basis, settled: looksIncremental(rows) };
}

export function forServer(sheet) {
  const spoilt = (basis) => sheet.rows.findIndex((row) => lostAs(row, basis).length);
  const basis = [sheet.basis, otherBasis(sheet.basis)].find((each) => spoilt(each) < 0);
  if (!basis) {
    const [first, second] = ["incremental", "cumulative"].map((each) => sheet.origins[spoilt(each)]);
    throw new Refusal(
      `Origin ${first} has a blank among cumulative amounts and origin ${second} a blank among increments. ` +
        "One triangle cannot hold both: fill in one of them.",
    );
  }
  const { origins, starts, grain, dated, ages, measure, exposure } = sheet;
  const cells = sheet.rows.map((row) => cellsAs(row, basis));
  return { origins, starts, grain, dated, ages, measure, exposure, basis, cells, as_at: sheet.asAt };
}

export function requireWritable(sheet, row, left, width) {
  const { basis } = sheet.rows[row];
  if (lostAs(sheet.rows[row], sheet.view).every((column) => column >= left && column < left + width)) return;
  throw new Refusal(
    `Origin ${sheet.origins[row]} has ${basis} amounts after a blank or bad cell, which this view cannot work out. ` +
      `Switch to ${basis} to change that row.`,
  );
}

export function withBlock(sheet, top, left, block) {
  const rows = sheet.rows.map((old, row) => {
    const written = block[row - top];
    if (!written) return old;
    requireWritable(sheet, row, left, written.length);
    const cells = shownRow(sheet, row).toSpliced(left, written.length, ...written);
    const same = cells.every((cell, column) => cell === shownCell(sheet, row, column));
    return same && !lostAs(old, sheet.view).length ? old : { basis: sheet.view, cells };
  });
  if (rows.every((row, index) => row === sheet.rows[index])) return sheet;
  return isEmpty(sheet) ? { ...sheet, rows, basis: sheet.view, settled: false, measure: MEASURE, warnings: [] } : { ...sheet, rows };
}

// The figures on show stay as they are, and are taken to be on the other basis.
export function reinterpreted(sheet) {
  const basis = otherBasis(sheet.view);
  sheet.rows.forEach((_, row) => requireWritable(sheet, row, 0, 0));
  const rows = sheet.rows.map((_, row) => ({ basis, cells: shownRow(sheet, row) }));
  return { ...sheet, rows, basis, view: basis, settled: true };
}

export function placesWhere(sheet, test) {
  const places = [];
  sheet.rows.forEach(({ cells }, row) => {
    cells.forEach((cell, column) => cell !== null && test(cell, row, column) && places.push({ row, column }));
  });
  return places;
}

export const textCells = (sheet) => placesWhere(sheet, (cell, row, column) => isText(cell) && !isFuture(sheet, row, column));
export const earlyCells = (sheet) => placesWhere(sheet, (_, row, column) => isFuture(sheet, row, column));

// Each origin's cell on the latest diagonal, or its last cell where the ages stop short of that.
export function latestCells(sheet, basis) {
  return sheet.rows.flatMap((row, index) => {
    const column = latestColumn(sheet, index);
    return column < 0 ? [] : [cellsAs(row, basis)[column]];
  });
}

export function lastMonthWithAmount(sheet) {
  const months = sheet.rows.map(({ cells }, row) => sheet.starts[row] + (sheet.ages[cells.findLastIndex(isAmount)] ?? -Infinity));
  return Math.max(...months);
}

export function differsOnlyOnDiagonal(sheet, saved) {
  const totals = (of, row) => (of.rows[row] ? cellsAs(of.rows[row], "cumulative") : []);
  const past = (row) => totals(sheet, row).slice(0, Math.max(latestColumn(sheet, row), 0));
  return sheet.rows.every((_, row) => past(row).every((total, column) => total === totals(saved, row)[column]));
}

// Premiums belong to origins, and so outlast a paste that replaces the amounts and brings none of its own.
export function withPremiumsOf(old, sheet) {
  if (sheet.exposure || !old.exposure || old.grain !== sheet.grain) return sheet;
  const exposure = sheet.starts.map((start) => old.exposure[old.starts.indexOf(start)] ?? null);
  return exposure.some(isAmount) ? { ...sheet, exposure } : sheet;
}
