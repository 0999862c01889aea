// Saving a version: by the button, by Ctrl+S, and before Calculate.

import { doubtAboutAmounts, doubtAboutDiagonal, doubtOfServer } from "./doubts.js";
import { explain, notice, say } from "./messages.js";
import { post } from "./server.js";
import { Refusal, earlyCells, forServer, placeOf, textCells } from "./sheet.js";

export class Saving {
  constructor(form, { number, basedOn }, store, editor, pasting) {
    Object.assign(this, { form, number, basedOn, store, editor, pasting });
    const save = (event, then) => {
      event.preventDefault();
      this.start(then);
    };
    form.addEventListener("submit", save);
    addEventListener("keydown", (event) => (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s" && save(event));
    document.getElementById("calculate")?.addEventListener("submit", (event) => save(event, () => event.target.submit()));
    addEventListener("beforeunload", (event) => (this.unsaved || editor.mode) && event.preventDefault());
    store.addEventListener("change", () => this.showState());
    form.elements.note.addEventListener("input", () => this.showState());
    this.showState();
  }

  get unsaved() {
    return this.store.unsaved || this.form.elements.note.value.trim() !== "";
  }

  showState() {
    const saved = this.number ? `Saved as version ${this.number}` : "";
    document.getElementById("grid-saved").textContent = this.unsaved ? "Unsaved changes" : saved;
  }

  // Saves run one after another, so that Calculate pressed during a save waits for it.
  start(then) {
    this.queue = Promise.allSettled([this.queue]).then(() => this.run(then).catch(explain));
  }

  async run(then) {
    if (this.pasting.underWay && !(await this.pasting.underWay)) return;
    this.editor.commit();
    if (this.unsaved || !this.number) {
      this.requireGoodCells();
      const again = () => this.start(then);
      const doubt = doubtAboutAmounts(this.store, again) ?? doubtAboutDiagonal(this.store, again);
      if (doubt) return say(doubt);
      if (!(await this.send(again))) return;
    } else if (!then) {
      say(notice("", `Nothing has changed since version ${this.number}.`));
    }
    then?.();
  }

  requireGoodCells() {
    const { sheet } = this.store;
    const [[text], [early]] = [textCells(sheet), earlyCells(sheet)];
    const bad = text ?? early;
    if (!bad) return;
    this.store.select(bad);
    this.editor.table.reveal(bad);
    this.editor.input.focus({ preventScroll: true });
    throw new Refusal(`Not saved. ${placeOf(sheet, bad.row, bad.column)} is ${text ? "not a number" : "in the future"}.`);
  }

  async send(again) {
    const [{ sheet }, { note, form_token: token }] = [this.store, this.form.elements];
    const remarks = { note: note.value, warnings: sheet.warnings, diagonal_is_right: sheet.rightRows === sheet.rows };
    const reply = await post(this.form.action, { sheet: forServer(sheet), based_on: this.basedOn, ...remarks }, { "X-Form-Token": token.value });
    if (reply.question) return sheet === this.store.sheet ? say(doubtOfServer(this.store, reply, again)) : again();
    if (reply.newer) return this.offerToOverwrite(reply, again);
    if (reply.error) throw new Refusal(`Not saved. ${reply.error}`);
    [this.number, this.basedOn, this.store.saved, note.value] = [reply.number, reply.number, sheet, ""];
    document.getElementById("grid-history").innerHTML = reply.history;
    document.getElementById("grid-set").innerHTML = reply.set;
    document.getElementById("grid-start").hidden = true;
    this.store.dispatchEvent(new Event("saved"));
    this.showState();
    say();
    return true;
  }

  offerToOverwrite({ error, newer }, again) {
    const overwrite = () => {
      this.basedOn = newer.number;
      again();
    };
    const choices = [["See theirs, in a new tab", newer.url], ["Save mine anyway", overwrite]];
    say(notice("error", `${error} Your figures are still here, and theirs stay in the history if you save.`, { choices }));
    return false;
  }
}
