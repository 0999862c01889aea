// What the grid says to the user. All of it is written as text, never as markup.

import { Refusal } from "./sheet.js";

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A choice is a label with what to do, or with an address to open beside this page.
function choice([label, action]) {
  if (typeof action === "string") return element("a", { className: "button", href: action, target: "_blank" }, label);
  const onclick = () => {
    focusGrid();
    attempt(action);
  };
  return element("button", { type: "button", onclick }, label);
}

export function notice(kind, text, { choices = [], points = [] } = {}) {
  const box = element("div", { className: `notice ${kind}` }, text);
  if (points.length) box.append(element("ul", {}, ...points.map((point) => element("li", {}, point))));
  if (choices.length) box.append(element("div", { className: "actions" }, ...choices.map(choice)));
  return box;
}

export function say(...notices) {
  const place = document.getElementById("grid-message");
  place.replaceChildren(...notices);
  if (notices.length) place.scrollIntoView({ block: "nearest" });
}

export const focusGrid = () => document.getElementById("grid-cell").focus({ preventScroll: true });

export function explain(error) {
  if (!(error instanceof Refusal)) throw error;
  say(notice("error", error.message, { choices: error.choices }));
}

// Runs an action, and says why if it is refused.
export function attempt(action) {
  try {
    action();
    return true;
  } catch (error) {
    explain(error);
    return false;
  }
}
