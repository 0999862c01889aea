// Taking what a form holds, and putting it back so that the page's other scripts follow.

const TYPED = "select, textarea, input:not([type=hidden], [type=file], [type=password])";
// The version that the form opened with goes too, so that a colleague's save in the meantime is still caught.
const KEPT = `${TYPED}, [name=based_on], [name=revision]`;

const isTick = (control) => ["checkbox", "radio"].includes(control.type);
const keyOf = (control) => (isTick(control) ? `${control.name}=${control.value}` : control.name);
const propertyOf = (control) => (isTick(control) ? "checked" : "value");
const controlsOf = (form) => [...form.elements].filter((control) => control.name && control.matches(KEPT));

function drawnValue(control) {
  if (control.options) return ([...control.options].find((option) => option.defaultSelected) ?? control.options[0])?.value ?? "";
  return isTick(control) ? control.defaultChecked : control.defaultValue;
}

export const isPosted = (form) => form.getAttribute("method") === "post";
export const changedControls = (form) => controlsOf(form).filter((control) => control[propertyOf(control)] !== drawnValue(control));
export const valuesOf = (form) => controlsOf(form).map((control) => [keyOf(control), control[propertyOf(control)]]);

export function addressOf(form) {
  const { pathname, search } = new URL(form.getAttribute("action") ?? "", location);
  return pathname + search;
}

export function reset(control) {
  control[propertyOf(control)] = drawnValue(control);
}

// Returns the controls that took a different value.
function fill(form, entries) {
  const [values, filled] = [new Map(entries), []];
  for (const control of controlsOf(form).filter((each) => values.has(keyOf(each)))) {
    const value = values.get(keyOf(control));
    const offered = !control.options || [...control.options].some((option) => option.value === value);
    if (control[propertyOf(control)] === value || !offered) continue;
    control[propertyOf(control)] = value;
    filled.push(control);
  }
  return filled;
}

// A listener may make one control follow another, which the user may have overruled since.
export function announce(form, controls) {
  const held = valuesOf(form);
  for (const control of controls) {
    for (const kind of ["input", "change"]) control.dispatchEvent(new Event(kind, { bubbles: true }));
    for (const folded of form.querySelectorAll("details")) folded.open ||= folded.contains(control);
  }
  fill(form, held);
}

// Returns whether the user will see a difference.
export function putBack(form, entries) {
  const filled = fill(form, entries).filter((control) => control.matches(TYPED));
  announce(form, filled);
  return filled.length > 0;
}
