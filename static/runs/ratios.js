// The link ratios take one stop of Tab and are crossed by the arrows. An average's name picks its whole row.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

for (const links of document.querySelectorAll(".ratios .links")) {
  links.addEventListener("keydown", (event) => {
    const [move, cell] = [MOVES[event.key], event.target.closest("th, td")];
    if (!move) return;
    event.preventDefault();
    for (let far = 1, next; (next = cellAt(links, cell, move, far)); far++) {
      const box = next.querySelector("input");
      if (box) return box.focus();
    }
  });
  links.addEventListener("focusin", (event) => {
    links.querySelector("[tabindex='0']").tabIndex = -1;
    event.target.tabIndex = 0;
  });
}

function cellAt(links, from, [down, across], far) {
  return links.rows[from.parentElement.sectionRowIndex + far * down]?.cells[from.cellIndex + far * across];
}

document.addEventListener("click", (event) => {
  if (!event.target.matches(".averages th input")) return;
  for (const step of event.target.closest("tr").querySelectorAll("td input")) step.checked = true;
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
});
