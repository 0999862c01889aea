// After Back, the browser refills the fields and tells no script, so the figures beside them would be of other values.

import { announce, changedControls, isPosted, reset } from "./controls.js";

const LOADS_A_PAGE = "[data-previews], [data-submit-on-change]";

// A choice that loads another page goes back to what this page shows. Any other is treated as if just typed.
function reconcile(form) {
  if (!isPosted(form)) return form.reset();
  for (const control of [...form.elements].filter((each) => each.matches(LOADS_A_PAGE))) reset(control);
  announce(form, changedControls(form));
}

addEventListener("pageshow", ({ persisted }) => {
  const refilled = persisted || performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  if (refilled) setTimeout(() => document.querySelectorAll("form:not(#grid-shape)").forEach(reconcile));
});
