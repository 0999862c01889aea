// Changes to a sheet's origins, ages and latest diagonal.

import { isAmount } from "./figures.js";
import { MONTHS_IN, MOST_PERIODS, nextLabel, originLabel, stepOf } from "./periods.js";
import { Refusal, isFuture, lastMonthWithAmount, placesWhere, withBlock } from "./sheet.js";

const series = (length, term) => Array.from({ length }, (_, index) => term(index));
const diagonalStep = (sheet) => Math.min(stepOf(sheet), MONTHS_IN[sheet.grain]);

export function resized(sheet, height, width) {
  if (Math.max(height, width) > MOST_PERIODS) {
    throw new Refusal(`A triangle can have at most ${MOST_PERIODS} origins and ${MOST_PERIODS} ages.`);
  }
  if (height === sheet.rows.length && width === sheet.ages.length) return sheet;
  const [origins, starts, ages] = [sheet.origins.slice(0, height), sheet.starts.slice(0, height), sheet.ages.slice(0, width)];
  const step = stepOf(sheet);
  while (ages.length < width) ages.push(ages.at(-1) + step);
  while (starts.length < height) {
    starts.push(starts.at(-1) + MONTHS_IN[sheet.grain]);
    origins.push(nextLabel(origins.at(-1), starts.at(-1), sheet));
  }
  const rows = series(height, (row) => {
    const { basis, cells } = sheet.rows[row] ?? { basis: sheet.view, cells: [] };
    return { basis, cells: series(width, (column) => cells[column] ?? null) };
  });
  const exposure = sheet.exposure && series(height, (row) => sheet.exposure[row] ?? null);
  return { ...sheet, origins, starts, ages, rows, exposure };
}

// An origin or an age is added only as it falls due, so a closed book gains no origin and a cut-off triangle no age.
export function withDiagonal(sheet) {
  const asAt = sheet.asAt + diagonalStep(sheet);
  const fallsDue = (month) => Number(month > sheet.asAt && month <= asAt);
  const height = sheet.rows.length + fallsDue(sheet.starts.at(-1) + MONTHS_IN[sheet.grain] + sheet.ages[0]);
  const width = sheet.ages.length + fallsDue(sheet.starts[0] + sheet.ages.at(-1) + stepOf(sheet));
  return { ...resized(sheet, height, width), asAt };
}

export function withoutFuture(sheet) {
  const rows = sheet.rows.map(({ basis, cells }, row) => ({
    basis,
    cells: cells.map((cell, column) => (isFuture(sheet, row, column) ? null : cell)),
  }));
  return { ...sheet, rows };
}

function cutOff(sheet, asAt) {
  const height = sheet.starts.filter((start) => start + sheet.ages[0] <= asAt).length;
  const width = sheet.ages.filter((age) => sheet.starts[0] + age <= asAt).length;
  if (!height) throw new Refusal("This is the only diagonal.");
  return withoutFuture({ ...resized(sheet, height, width), asAt });
}

export const withoutDiagonal = (sheet) => cutOff(sheet, sheet.asAt - diagonalStep(sheet));
export const endingAtLastAmount = (sheet) => cutOff(sheet, lastMonthWithAmount(sheet));

export function shapeOf(sheet) {
  const { grain, starts, ages } = sheet;
  const newestAge = sheet.asAt - starts.at(-1);
  return { start: starts[0], grain, origins: starts.length, ages: ages.length, step: stepOf(sheet), firstAge: ages[0], newestAge };
}

// Labels, missing origins and uneven ages survive unless the part of the shape that sets them has changed.
export function reshaped(sheet, shape) {
  const [lost] = placesWhere(sheet, (_, row, column) => row >= shape.origins || column >= shape.ages);
  if (lost) {
    const place = `Origin ${sheet.origins[lost.row]} has a figure at age ${sheet.ages[lost.column]}`;
    throw new Refusal(`${place}, which would not fit. Clear it first.`);
  }
  const was = shapeOf(sheet);
  const next = { ...resized(sheet, shape.origins, shape.ages), grain: shape.grain, shaped: true };
  if (shape.grain !== was.grain || shape.start !== was.start) {
    const offset = (row) => (shape.grain === was.grain ? next.starts[row] - was.start : row * MONTHS_IN[shape.grain]);
    next.starts = series(shape.origins, (row) => shape.start + offset(row));
    next.dated = shape.start >= 12 * 1000;
    next.origins = next.starts.map((start, row) => (next.dated ? originLabel(start, shape.grain) : String(row + 1)));
  }
  if (shape.step !== was.step || shape.firstAge !== was.firstAge) {
    next.ages = series(shape.ages, (column) => shape.firstAge + column * shape.step);
  }
  return { ...next, asAt: next.starts.at(-1) + shape.newestAge };
}

export function withBlockGrown(sheet, top, left, block) {
  const lengths = block.map((cells) => cells.findLastIndex((cell) => cell !== null) + 1);
  const height = Math.max(sheet.rows.length, top + lengths.findLastIndex(Boolean) + 1);
  const width = lengths.reduce((most, length) => Math.max(most, left + length), sheet.ages.length);
  return withBlock(resized(sheet, height, width), top, left, block.map((cells) => cells.slice(0, width - left)));
}

const filledLengths = (block) => block.map((cells) => cells.findLastIndex((cell) => isAmount(cell) && cell !== 0) + 1);

export function isTriangular(block) {
  const lengths = filledLengths(block);
  return block.length > 1 && block.length <= MOST_PERIODS && lengths.at(-1) < Math.max(...lengths);
}

// Rows that each end four cells short of the one above are years developed by quarter.
function agesInAnOrigin(lengths, months) {
  const drops = lengths.slice(1).map((length, above) => lengths[above] - length).filter(Boolean);
  const [first, ...later] = drops;
  const even = later.length > 0 && later.every((drop) => drop === later[0]) && first > 0 && first <= later[0];
  return even && months % later[0] === 0 ? later[0] : 1;
}

// An empty sheet, reshaped around a bare triangle. It keeps a start that the user has set, and otherwise its end.
export function fittedTo(sheet, block) {
  const [lengths, months] = [filledLengths(block), MONTHS_IN[sheet.grain]];
  const step = sheet.shaped ? stepOf(sheet) : months / agesInAnOrigin(lengths, months);
  const firstAge = sheet.shaped ? sheet.ages[0] : step;
  const ends = lengths.map((length, row) => row * months + firstAge + (Math.max(length, 1) - 1) * step);
  const span = Math.max(...ends);
  const start = sheet.starts[0] + (sheet.shaped ? 0 : Math.floor((sheet.asAt - span - sheet.starts[0]) / months) * months);
  const ages = Math.max(...block.map((cells) => cells.findLastIndex((cell) => cell !== null) + 1));
  const newestAge = span - (block.length - 1) * months;
  const fitted = reshaped(sheet, { start, grain: sheet.grain, origins: block.length, ages, step, firstAge, newestAge });
  return withBlockGrown({ ...fitted, shaped: sheet.shaped, exposure: null }, 0, 0, block);
}
