// Posts the choices as they change, and takes the outputs from the page that comes back. Inputs are never replaced,
// so focus and typing go on undisturbed. [data-live] takes its new content, and [data-look] its new class.

import { preview } from "../pages/sending.js";

const choices = document.getElementById("choices");
const PAUSE_IN_TYPING = 250;
let [unsaved, asking, stale, timer] = ["unsaved" in choices.dataset, false, false, null];

function takeOutputs(page) {
  for (const fresh of page.querySelectorAll("[data-look], [data-live]")) {
    const shown = document.getElementById(fresh.id);
    if (!shown) continue;
    if (shown.className !== fresh.className) shown.className = fresh.className;
    if (!("live" in fresh.dataset) || (shown.source ?? shown.innerHTML) === fresh.innerHTML) continue;
    shown.innerHTML = shown.source = fresh.innerHTML;
  }
  for (const field of choices.querySelectorAll("[data-field]")) {
    const errors = page.querySelector(`[data-field="${CSS.escape(field.dataset.field)}"] .errorlist`);
    field.querySelector(".errorlist")?.remove();
    if (errors) field.insertBefore(errors, field.querySelector(".help"));
  }
  document.dispatchEvent(new Event("live:updated"));
}

// One request at a time, and only the answer to the newest choices is shown.
async function update() {
  stale = asking;
  if (asking) return;
  const outcome = document.getElementById("outcome");
  [asking, outcome.ariaBusy] = [true, true];
  try {
    const page = await preview(choices);
    if (!page.getElementById("outcome")) throw new Error("the line's data has changed");
    if (!stale) takeOutputs(page);
  } catch (error) {
    outcome.source = outcome.textContent = `The figures could not be updated (${error.message}). Your choices are still here.`;
  }
  [asking, outcome.ariaBusy] = [false, stale];
  if (stale) update();
}

choices.addEventListener("input", (event) => {
  unsaved = true;
  clearTimeout(timer);
  timer = setTimeout(update, event.target.type === "text" ? PAUSE_IN_TYPING : 0);
});
// Enter in a cell is a spreadsheet habit, and must not set off a calculation.
choices.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());
choices.addEventListener("submit", () => (unsaved = false));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
