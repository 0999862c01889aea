// Questions that must be answered before a sheet is saved, because a wrong guess would give a wrong reserve.

import { looksIncremental } from "./bases.js";
import { notice } from "./messages.js";
import { monthEnd } from "./periods.js";
import { endingAtLastAmount } from "./shapes.js";
import { MEASURE, differsOnlyOnDiagonal, fromServer, inWords, lastMonthWithAmount, reinterpreted } from "./sheet.js";

function question(store, text, answers, then) {
  const choices = answers.map(([label, answer]) => [
    label,
    () => {
      store.change(answer(store.sheet));
      then();
    },
  ]);
  return notice("warning", text, { choices });
}

export function doubtAboutAmounts(store, then) {
  const { sheet } = store;
  if (sheet.measure !== MEASURE) {
    const wanted = inWords(MEASURE);
    const text = `This table is headed as ${sheet.measure}, and this is the line's ${wanted} triangle. Choose its own triangle above, unless the heading is wrong.`;
    const warning = `The pasted table was headed as ${sheet.measure}, and was taken as ${wanted}.`;
    const overruled = (now) => ({ ...now, measure: MEASURE, warnings: [...now.warnings, warning] });
    return question(store, text, [[`These are ${wanted} amounts`, overruled]], then);
  }
  if (sheet.settled || !looksIncremental(sheet.rows) || differsOnlyOnDiagonal(sheet, store.saved)) return null;
  const answers = [
    ["They are incremental", (now) => (sheet.view === "cumulative" ? reinterpreted(now) : { ...now, settled: true })],
    ["They are cumulative", (now) => (sheet.view === "cumulative" ? { ...now, settled: true } : reinterpreted(now))],
  ];
  const text = "Taken as they stand, these figures make the total to date fall often. Are they incremental or cumulative?";
  return question(store, text, answers, then);
}

export function doubtAboutDiagonal(store, then) {
  const { sheet } = store;
  const last = lastMonthWithAmount(sheet);
  const lastCell = sheet.starts.at(-1) + sheet.ages.at(-1);
  if (last === -Infinity || last >= Math.min(sheet.asAt, lastCell) || sheet.blankAt === sheet.asAt) return null;
  const answers = [
    [sheet.dated ? `End the triangle at ${monthEnd(last)}` : "End the triangle at its last amount", endingAtLastAmount],
    ["Keep it, as unknown", (now) => ({ ...now, blankAt: now.asAt })],
  ];
  return question(store, "The latest diagonal holds no amounts.", answers, then);
}

// The latest diagonal seems to be on the other basis. An answer holds for these rows, and not once they are edited.
export function doubtOfServer(store, reply, then) {
  const withRows = (now, rows) => ({ ...now, rows, rightRows: rows });
  const answers = [
    [reply.remedy, (now) => withRows(now, fromServer(reply.sheet).rows)],
    ["They are right as they stand", (now) => withRows(now, now.rows)],
  ];
  return question(store, `Not saved yet. ${reply.question} What are its amounts?`, answers, then);
}
