// A menu is a <details>, which opens by itself. These close it again, and keep a narrow row of tabs usable.

function closeMenusAround(target) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
}

document.addEventListener("click", ({ target }) => closeMenusAround(target));
document.addEventListener("focusin", ({ target }) => closeMenusAround(target));
document.addEventListener("keydown", ({ key }) => {
  const menu = key === "Escape" && document.querySelector(".menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

function markCutEdge(tabs) {
  tabs.classList.toggle("cut", tabs.scrollWidth - tabs.clientWidth - tabs.scrollLeft > 1);
}

function showCurrentTabs() {
  for (const tabs of document.querySelectorAll(".tabs")) {
    const current = tabs.querySelector("[aria-current]");
    if (current) tabs.scrollLeft = current.offsetLeft - tabs.offsetLeft - (tabs.clientWidth - current.offsetWidth) / 2;
    markCutEdge(tabs);
  }
}

showCurrentTabs();
addEventListener("resize", showCurrentTabs);
document.addEventListener("htmx:afterSettle", showCurrentTabs);
document.addEventListener("scroll", ({ target }) => target.matches?.(".tabs") && markCutEdge(target), true);
