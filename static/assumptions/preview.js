// Choosing a file, or overruling the reader, shows the figures again without saving them.

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-previews]")) target.form.requestSubmit(target.form.querySelector("[name=preview]"));
});
