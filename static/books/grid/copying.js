// Copying cells as a spreadsheet does: separated by tabs, at full precision.

import { isText } from "./figures.js";
import { notice, say } from "./messages.js";
import { inWords, shownCell } from "./sheet.js";

let lastCopy = null;

const inert = (cell) => (isText(cell) ? cell.replace(/\s+/g, " ").replace(/^[=+\-@"]/, "'$&") : (cell ?? ""));
const asText = (block) => block.map((cells) => cells.map(inert).join("\t")).join("\n");

// Our own 1.234 needs no question about what its point means.
export const ownBlock = (text) => (lastCopy?.text === text.replaceAll("\r", "") ? lastCopy.block : null);

export function followCopying(store, editor) {
  function copy(event) {
    if (editor.mode) return;
    const block = store.selected((row, column) => shownCell(store.sheet, row, column));
    lastCopy = { block, text: asText(block) || "\n" };
    event.clipboardData.setData("text/plain", lastCopy.text);
    event.preventDefault();
    if (event.type === "cut") editor.fillSelection(null);
  }
  editor.input.addEventListener("copy", copy);
  editor.input.addEventListener("cut", copy);
}

export function copyWithHeadings(sheet) {
  const rows = sheet.origins.map((origin, row) => [origin, ...sheet.ages.map((_, column) => shownCell(sheet, row, column))]);
  const table = [[`Origin (${sheet.view} ${inWords(sheet.measure)})`, ...sheet.ages], ...rows];
  const premiums = sheet.exposure && ["Premium", ...sheet.exposure];
  const text = asText(premiums ? table.map((cells, row) => [...cells, premiums[row]]) : table);
  const refused = () => say(notice("error", "The browser refused. Select the cells and press Ctrl+C instead."));
  if (!navigator.clipboard) return refused();
  return navigator.clipboard.writeText(text).then(() => say(notice("success", "Copied, with its headings.")), refused);
}
