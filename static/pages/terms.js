// A term's help is its title, which only a mouse brings up. A tap or a click shows it too.

const help = Object.assign(document.createElement("div"), { className: "term-help", popover: "auto" });
document.body.append(help);

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".term") || target.closest("a")) return;
  help.textContent = target.title;
  help.showPopover();
  const { left, top, bottom } = target.getBoundingClientRect();
  help.style.left = `${scrollX + Math.max(8, Math.min(left, innerWidth - help.offsetWidth - 8))}px`;
  const fitsBelow = bottom + help.offsetHeight + 4 < innerHeight;
  help.style.top = `${scrollY + (fitsBelow ? bottom + 4 : top - help.offsetHeight - 4)}px`;
});
