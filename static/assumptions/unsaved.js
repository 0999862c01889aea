// Warns before leaving a form[data-unsaved] that holds typing. "yes" marks one that came back refused.

for (const form of document.querySelectorAll("form[data-unsaved]")) {
  form.addEventListener("input", () => (form.dataset.unsaved = "yes"));
  form.addEventListener("submit", () => (form.dataset.unsaved = "no"));
  addEventListener("beforeunload", (event) => {
    if (form.dataset.unsaved === "yes") event.preventDefault();
  });
}
