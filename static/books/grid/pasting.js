// Pasted text goes to the server's reader. A table with headings replaces the sheet; a bare block lands in it.

import { ownBlock } from "./copying.js";
import { doubtAboutAmounts } from "./doubts.js";
import { counted } from "./figures.js";
import { explain, focusGrid, notice, say } from "./messages.js";
import { stepOf } from "./periods.js";
import { post } from "./server.js";
import { fittedTo, isTriangular, withBlockGrown } from "./shapes.js";
import { Refusal, fromServer, isEmpty, withBlock, withPremiumsOf } from "./sheet.js";

const sizeOf = (sheet) => `${counted(sheet.rows.length, "origin")} by ${counted(sheet.ages.length, "age")}`;

export class Pasting {
  // Resolves, once the reader has answered, to whether the latest paste has landed.
  underWay = null;

  constructor(url, store, editor) {
    Object.assign(this, { url, store, editor });
    document.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text/plain");
      const inAnotherField = event.target !== editor.input && event.target.matches?.("input, textarea");
      if (inAnotherField || (editor.mode && !/[\t\n]/.test(text.trim()))) return;
      event.preventDefault();
      editor.rest();
      focusGrid();
      if (text) this.start(text, store.range, {});
    });
  }

  start(text, range, answers) {
    const reading = Promise.resolve(this.underWay)
      .then(() => this.read(text, range, answers))
      .catch(explain)
      .finally(() => this.underWay === reading && (this.underWay = null));
    this.underWay = reading;
  }

  async read(text, range, answers) {
    const block = text.trim() || ownBlock(text) ? ownBlock(text) : [[null]];
    const reply = block ? { block } : await post(this.url, { text, answers });
    if (reply.error) throw new Refusal(`Nothing was pasted. ${reply.error}`);
    if (reply.question) {
      const answer = (value) => () => this.start(text, range, { ...answers, [reply.option]: value });
      say(notice("warning", reply.question, { choices: reply.choices.map(([value, label]) => [label, answer(value)]) }));
      return false;
    }
    this.editor.commit();
    const notices = reply.sheet ? this.replace(reply) : this.land(reply.block, range);
    document.getElementById("grid-start").hidden = !isEmpty(this.store.sheet);
    const ask = () => say(...[doubtAboutAmounts(this.store, ask), ...notices].filter(Boolean));
    ask();
    return true;
  }

  replace({ sheet, notes, warnings }) {
    const { store } = this;
    const premiums = this.change(fromServer(sheet, warnings));
    store.select({ row: 0, column: 0 });
    this.editor.table.reveal(store.cursor);
    const read = notice("success", `Read ${sizeOf(store.sheet)}.`, { points: notes });
    return [...warnings.map((warning) => notice("warning", warning)), ...premiums, read];
  }

  // Puts another sheet in this one's place, and says what became of the premiums.
  change(sheet) {
    const [{ store }, old] = [this, this.store.sheet];
    store.change(withPremiumsOf(old, sheet));
    if (sheet.exposure || !old.exposure) return [];
    if (!store.sheet.exposure) return [notice("warning", "The premiums are dropped, because they were of other origins. Undo brings them back.")];
    const drop = () => store.change({ ...store.sheet, exposure: null });
    return [notice("", "What you pasted has no premiums, so each origin keeps the one that it had.", { choices: [["Drop the premiums", drop]] })];
  }

  land(block, { top, left, bottom, right }) {
    const [{ store }, { sheet }] = [this, this.store];
    if (top + left === 0 && isEmpty(sheet) && isTriangular(block)) return this.fit(block);
    if (block.length === 1 && block[0].length === 1) {
      store.change(withBlock(sheet, top, left, Array(bottom - top + 1).fill(Array(right - left + 1).fill(block[0][0]))));
      return [];
    }
    const next = withBlockGrown(sheet, top, left, block);
    store.change(next !== sheet && block.length >= sheet.rows.length && block[0].length > 1 ? { ...next, settled: false } : next);
    store.select({ row: top, column: left }, { row: top + block.length - 1, column: left + (block[0]?.length ?? 1) - 1 });
    return sizeOf(next) === sizeOf(sheet) ? [] : [notice("", `The grid has grown to ${sizeOf(next)} to hold what you pasted.`)];
  }

  fit(block) {
    const premiums = this.change(fittedTo(this.store.sheet, block));
    const { sheet } = this.store;
    const origins = `origins ${sheet.origins[0]} to ${sheet.origins.at(-1)}`;
    const text = `There were no headings, so this is taken as ${origins}, with ${counted(stepOf(sheet), "month")} between ages.`;
    const openShape = () => {
      document.getElementById("grid-shape").closest("details").open = true;
      document.getElementById("shape-year").focus();
    };
    return [notice("", text, { choices: [["Change the origins or ages", openShape]] }), ...premiums];
  }
}
