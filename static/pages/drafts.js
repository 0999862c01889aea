// Typing outlives a page that is left by sending another form, or by a send that finds the session over.
// It stays in this tab, for this user, until its form is next shown. Passwords and files are never kept.

import { addressOf, changedControls, isPosted, putBack, valuesOf } from "./controls.js";

const KEY = "drafts";
const user = document.body.dataset.user;
const stored = () => JSON.parse(sessionStorage[KEY] ?? "[]");
const postedForms = () => [...document.forms].filter(isPosted);

function store(drafts) {
  try {
    sessionStorage[KEY] = JSON.stringify(drafts);
  } catch (error) {
    // Text too long for the browser to keep must not stop the form from being sent.
    console.warn(error);
    sessionStorage.removeItem(KEY);
  }
}

function keep(sending) {
  const data = new FormData(sending);
  const goesAlong = (control) => data.getAll(control.name).includes(control.value);
  const holdsTyping = (form) => form.querySelector(".errorlist:not(:empty)") || !changedControls(form).every(goesAlong);
  const forms = postedForms().filter((form) => form === sending || holdsTyping(form));
  const page = location.pathname + location.search;
  const drafts = forms.map((form) => ({ user, page, address: addressOf(form), values: valuesOf(form), sent: form === sending }));
  store([...stored().filter((old) => !drafts.some(({ address }) => address === old.address)), ...drafts]);
}

function restore(form, { values }) {
  if (!putBack(form, values)) return;
  const notice = Object.assign(document.createElement("p"), { className: "notice", role: "status" });
  notice.textContent = "What you had typed is back in place. It has not been saved yet.";
  (form.closest("td") ? form.closest("table").parentElement : form).before(notice);
  // A preview may add fields, such as the explanation of a check that fails.
  const drawn = new Set(valuesOf(form).map(([key]) => key));
  const later = values.filter(([key]) => !drawn.has(key));
  document.addEventListener("live:updated", () => putBack(form, later), { once: true });
}

function arrive() {
  const wayBack = document.querySelector("[data-back-to-form]");
  if (wayBack && stored().length) Object.assign(wayBack, { href: stored().at(-1).page, hidden: false });
  if (wayBack || !user) return store(stored().map((draft) => ({ ...draft, sent: false })));
  const unsent = stored().filter((draft) => draft.user === user && !draft.sent);
  const formOf = (draft) => postedForms().find((form) => addressOf(form) === draft.address);
  store(unsent.filter((draft) => !formOf(draft)));
  for (const draft of unsent.filter(formOf)) restore(formOf(draft), draft);
}

addEventListener("submit", ({ target, defaultPrevented }) => {
  if ("forgetsDrafts" in target.dataset) store([]);
  else if (user && !defaultPrevented) keep(target);
});
// By then, the page's own scripts are listening.
document.addEventListener("DOMContentLoaded", arrive);
