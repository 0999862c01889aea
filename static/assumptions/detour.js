// A form whose assumption is missing lets the user go and add it. They come back to what they had typed,
// at an address that ends in #added= and the new version's id, or in nothing more if they cancelled.

import { addressOf, putBack, valuesOf } from "../pages/controls.js";

const KEY = "detour";
const RETURNED = "#added=";

function leave(link) {
  const form = link.closest("form");
  sessionStorage[KEY] = JSON.stringify({ page: addressOf(form), field: link.dataset.addsTo, typed: valuesOf(form) });
  if ("unsaved" in form.dataset) form.dataset.unsaved = "no";
}

function resume(form, { field, typed }, added) {
  putBack(form, added ? [...typed, [field, added]] : typed);
  form.elements[field].focus();
}

const links = document.querySelectorAll("[data-adds-to]");
for (const link of links) {
  link.search = new URLSearchParams({ next: addressOf(link.closest("form")) });
  link.addEventListener("click", () => leave(link));
}

if (location.hash.startsWith(RETURNED)) {
  const [form, left] = [links[0].closest("form"), JSON.parse(sessionStorage[KEY] ?? "{}")];
  if (left.page === addressOf(form)) resume(form, left, location.hash.slice(RETURNED.length));
  sessionStorage.removeItem(KEY);
  history.replaceState(null, "", location.pathname + location.search);
}
