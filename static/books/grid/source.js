// The line under the grid that says where the selected amount came from.

import { isAmount } from "./figures.js";
import { shownCell } from "./sheet.js";

const PAUSE = 200;

async function inWords(url, signal) {
  const response = await fetch(url, { signal, redirect: "manual" }).catch(() => null);
  const reply = response?.ok ? await response.json().catch(() => null) : null;
  return reply?.text ?? "The server did not say where this came from.";
}

export function showSource(store) {
  const [link, words] = document.getElementById("grid-source").children;
  let [timer, asking] = [];

  function show() {
    clearTimeout(timer);
    asking?.abort();
    // Each save replaces this with the new version's.
    const { page, brief } = document.getElementById("grid-version")?.dataset ?? {};
    const { sheet, cursor, corner } = store;
    const single = cursor.row === corner.row && cursor.column === corner.column;
    words.textContent = "";
    link.hidden = !page || store.unsaved || !single || !isAmount(shownCell(sheet, cursor.row, cursor.column));
    if (link.hidden) return;
    const query = new URLSearchParams({ origin: sheet.origins[cursor.row], age: sheet.ages[cursor.column], basis: sheet.view });
    link.href = `${page}?${query}`;
    if (!brief) return;
    const { signal } = (asking = new AbortController());
    timer = setTimeout(async () => {
      words.textContent = "Finding its source…";
      const text = await inWords(`${brief}?${query}`, signal);
      if (!signal.aborted) words.textContent = text;
    }, PAUSE);
  }

  store.addEventListener("select", show);
  store.addEventListener("saved", show);
  show();
}
