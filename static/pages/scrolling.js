// A table that is wider than its place says so, since a figure that is cut short looks like a smaller one.

function markCutEdges(frame) {
  const hidden = frame.scrollWidth - frame.clientWidth;
  frame.classList.toggle("wide", hidden > 1);
  frame.classList.toggle("cut", hidden - frame.scrollLeft > 1);
}

const resizes = new ResizeObserver((entries) => {
  // In the next frame, since marking a table changes its height.
  requestAnimationFrame(() => entries.forEach(({ target }) => markCutEdges(target.closest(".scroll"))));
});

function watchTables() {
  resizes.disconnect();
  for (const part of document.querySelectorAll(".scroll, .scroll > table")) resizes.observe(part);
}

watchTables();
document.addEventListener("htmx:afterSettle", watchTables);
document.addEventListener("live:updated", watchTables);
document.addEventListener("scroll", ({ target }) => target.matches?.(".scroll") && markCutEdges(target), true);
