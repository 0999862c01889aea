// Behaviour that every page shares: copying a table, and fields that depend on another's choice.

const STARTS_A_FORMULA = /^[=+\-@]/;

function clipboardText(cell) {
  const text = cell.innerText.replace(/\s+/g, " ").trim();
  const inert = STARTS_A_FORMULA.test(text) ? `'${text}` : text;
  const isFigure = cell.matches("td.figure");
  return (isFigure ? inert.replace("−", "-").replace(/^–$/, "") : inert) + "\t".repeat(cell.colSpan - 1);
}

async function copyTable(button) {
  const rows = [...button.closest(".table-block").querySelector("table").rows];
  const text = rows.map((row) => [...row.cells].map(clipboardText).join("\t")).join("\n");
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    button.textContent = "The browser refused: use CSV";
  }
  setTimeout(() => (button.textContent = "Copy"), 2500);
}

// <div data-when="source=pattern cash_flows"> shows only while the field "source" has one of those values.
function showDependentFields() {
  for (const part of document.querySelectorAll("[data-when]")) {
    const [name, values] = part.dataset.when.split("=");
    const chosen = part.closest("form").elements[name]?.value ?? "";
    part.hidden = !values.split(" ").includes(chosen);
  }
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-copy-table]");
  if (button) copyTable(button);
});

document.addEventListener("change", (event) => {
  showDependentFields();
  if (event.target.matches("[data-submit-on-change]")) event.target.form.requestSubmit();
});

document.addEventListener("htmx:afterSettle", showDependentFields);

showDependentFields();
for (const folded of document.querySelectorAll("details:has(.errorlist:not(:empty))")) folded.open = true;
document.querySelector("form [aria-invalid=true]")?.focus();
