// As the booking changes, takes the headline, the checks and the analysis of change from the page that the form would give.
// An explanation that is being typed keeps its field.

const form = document.getElementById("submission");
let newest = 0;

form.addEventListener("change", async (event) => {
  if (event.target.matches("textarea")) return;
  const asked = ++newest;
  const reply = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (asked !== newest) return;
  // With a fault, that page shows figures that leave out what is at fault.
  if (!page.getElementById("checks") || page.querySelector(".errorlist")) return void (document.getElementById("headline").hidden = true);
  const focused = document.activeElement;
  for (const fresh of page.querySelectorAll("#checks textarea")) fresh.replaceWith(form.elements[fresh.name] ?? fresh);
  for (const id of ["headline", "checks", "movement"]) document.getElementById(id).replaceWith(page.getElementById(id));
  focused.focus();
});
