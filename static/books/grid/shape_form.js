// The form that sets the first origin, the grain, and the numbers of origins and ages.

import { element, focusGrid } from "./messages.js";
import { MONTHS_IN, MONTH_NAMES, MOST_PERIODS, yearOf } from "./periods.js";
import { reshaped, shapeOf } from "./shapes.js";
import { Refusal } from "./sheet.js";

const LIMITS = { year: 2999, origins: MOST_PERIODS, ages: MOST_PERIODS, step: 12, firstAge: 1200, newestAge: 12 * MOST_PERIODS };

function complain(field, text) {
  field.ariaInvalid = "true";
  field.after(element("p", { className: "errorlist", role: "alert" }, text));
  field.focus();
}

export function followShapeForm(form, store) {
  const fields = form.elements;
  fields.month.append(...MONTH_NAMES.map((name, month) => new Option(name, month)));

  function clearComplaints() {
    for (const complaint of form.querySelectorAll(".errorlist")) complaint.remove();
    for (const field of fields) field.ariaInvalid = null;
  }

  function fill() {
    const { start, ...shape } = shapeOf(store.sheet);
    for (const [name, value] of Object.entries({ ...shape, year: yearOf(start), month: start % 12 })) fields[name].value = value;
    clearComplaints();
  }

  function typedShape() {
    const shape = { grain: fields.grain.value };
    for (const [name, most] of Object.entries(LIMITS)) {
      const least = name === "year" && store.sheet.dated ? 1900 : 1;
      shape[name] = /^\s*\d+\s*$/.test(fields[name].value) ? Number(fields[name].value) : NaN;
      if (!(shape[name] >= least && shape[name] <= most)) complain(fields[name], `Give a whole number from ${least} to ${most}.`);
    }
    return form.querySelector(".errorlist") ? null : { ...shape, start: 12 * shape.year + Number(fields.month.value) };
  }

  function apply(event) {
    event.preventDefault();
    clearComplaints();
    const shape = typedShape();
    if (!shape) return;
    try {
      store.change(reshaped(store.sheet, shape));
      focusGrid();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      complain(shape.origins < store.sheet.rows.length ? fields.origins : fields.ages, error.message);
    }
  }

  fields.grain.addEventListener("change", () => {
    fields.step.value = fields.firstAge.value = fields.newestAge.value = MONTHS_IN[fields.grain.value];
  });
  fields.step.addEventListener("input", () => (fields.firstAge.value = fields.step.value));
  form.addEventListener("submit", apply);
  store.addEventListener("change", fill);
  fill();
}
