// As the booking changes, takes the headline, the checks and the analysis of change from the page that the form would give.
// An explanation that is being typed keeps its field.

import { preview } from "../pages/sending.js";

const form = document.getElementById("submission");
let newest = 0;

form.addEventListener("change", async (event) => {
  if (event.target.matches("textarea")) return;
  const asked = ++newest;
  const page = await preview(form).catch(() => null);
  if (asked !== newest) return;
  // With a fault, that page shows figures that leave out what is at fault. With no page, those shown are out of date.
  if (!page || page.querySelector(".errorlist")) return void (document.getElementById("headline").hidden = true);
  const focused = document.activeElement;
  for (const fresh of page.querySelectorAll("#checks textarea")) fresh.replaceWith(form.elements[fresh.name] ?? fresh);
  for (const id of ["headline", "checks", "movement"]) document.getElementById(id).replaceWith(page.getElementById(id));
  focused.focus();
  document.dispatchEvent(new Event("live:updated"));
});
