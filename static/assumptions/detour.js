// A form whose assumption is missing lets the user go and add it. They come back to what they had typed,
// at an address that ends in #added= and the new version's id, or in nothing more if they cancelled.

const KEY = "detour";
const RETURNED = "#added=";

const pageOf = (form) => ((address) => address.pathname + address.search)(new URL(form.getAttribute("action") ?? "", location));
const isTick = (control) => ["checkbox", "radio"].includes(control.type);
const keyOf = (control) => (isTick(control) ? `${control.name}=${control.value}` : control.name);

// The version that the form opened with goes too, so that a colleague's save in the meantime is still caught.
function keptControls(form) {
  const typed = "select, textarea, input:not([type=hidden], [type=file]), [name=based_on], [name=revision]";
  return [...form.elements].filter((control) => control.matches(typed));
}

function leave(link) {
  const form = link.closest("form");
  const typed = keptControls(form).map((control) => [keyOf(control), isTick(control) ? control.checked : control.value]);
  sessionStorage[KEY] = JSON.stringify({ page: pageOf(form), field: link.dataset.addsTo, typed });
  if ("unsaved" in form.dataset) form.dataset.unsaved = "no";
}

function resume(form, { field, typed }, added) {
  const values = new Map(added ? [...typed, [field, added]] : typed);
  for (const control of keptControls(form).filter((each) => values.has(keyOf(each)))) {
    const [property, value] = [isTick(control) ? "checked" : "value", values.get(keyOf(control))];
    const offered = !control.options || [...control.options].some((option) => option.value === value);
    if (control[property] === value || !offered) continue;
    control[property] = value;
    for (const kind of ["input", "change"]) control.dispatchEvent(new Event(kind, { bubbles: true }));
    for (const folded of form.querySelectorAll("details")) folded.open ||= folded.contains(control);
  }
  form.elements[field].focus();
}

const links = document.querySelectorAll("[data-adds-to]");
for (const link of links) {
  link.search = new URLSearchParams({ next: pageOf(link.closest("form")) });
  link.addEventListener("click", () => leave(link));
}

if (location.hash.startsWith(RETURNED)) {
  const [form, left] = [links[0].closest("form"), JSON.parse(sessionStorage[KEY] ?? "{}")];
  if (left.page === pageOf(form)) resume(form, left, location.hash.slice(RETURNED.length));
  sessionStorage.removeItem(KEY);
  history.replaceState(null, "", location.pathname + location.search);
}
