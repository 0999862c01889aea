// Selecting by mouse or by touch. A tap arrives as a mouse press, and a swipe is left to scroll.

import { focusGrid } from "./messages.js";

const SCROLL_INTERVAL = 60;

export function followPointer(store, table, editor) {
  function press(event) {
    if (event.target === editor.input && editor.mode) return;
    const { row, column } = table.cellAt(event, { headings: true });
    const { top, left, bottom, right } = store.range;
    if (event.button !== 0 && row >= top && row <= bottom && column >= left && column <= right) return;
    event.preventDefault();
    editor.commit();
    focusGrid();
    const corner = (cell) => ({ row: row < 0 ? Infinity : cell.row, column: column < 0 ? Infinity : cell.column });
    store.select(event.shiftKey ? store.cursor : { row, column }, corner({ row, column }));
    if (event.button === 0) drag(corner, row >= 0 && column >= 0);
  }

  // The timer keeps the grid scrolling while the pointer rests beyond its edge.
  function drag(corner, scrolls) {
    const dragging = new AbortController();
    let pointer = null;
    const extend = () => pointer && store.select(store.cursor, corner(table.cellAt(pointer, { headings: false })));
    const timer = setInterval(() => {
      extend();
      if (pointer && scrolls) table.reveal(store.corner);
    }, SCROLL_INTERVAL);
    const move = (event) => {
      pointer = event;
      extend();
    };
    const release = () => {
      clearInterval(timer);
      dragging.abort();
    };
    addEventListener("mousemove", move, { signal: dragging.signal });
    for (const ending of ["mouseup", "blur"]) addEventListener(ending, release, { signal: dragging.signal });
  }

  table.extent.addEventListener("mousedown", press);
  table.extent.addEventListener("dblclick", (event) => {
    const { row, column } = table.cellAt(event, { headings: true });
    if (row >= 0 && column >= 0) editor.begin("amended");
  });
}
