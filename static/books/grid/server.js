// Requests to the server. Whatever goes wrong becomes a refusal in words, and the sheet is left as it is.

import { Refusal } from "./sheet.js";

const PATIENCE = 60_000;
const KEPT = "Your figures are still here.";

// The cookie is preferred because signing in again, in another tab, replaces the token that this page was given.
function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
}

function failure(response) {
  if (response.type !== "opaqueredirect" && ![403, 404].includes(response.status)) {
    return new Refusal(`The server could not do that (error ${response.status}). ${KEPT} Try again.`);
  }
  const refusal = new Refusal(`You have been signed out, or may no longer change this line. ${KEPT} Sign in, then try again here.`);
  return Object.assign(refusal, { choices: [["Sign in, in a new tab", location.href]] });
}

export async function post(url, document, headers = {}) {
  const unreachable = () => {
    throw new Refusal(`The server cannot be reached. ${KEPT} Try again when it is back.`);
  };
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken(), ...headers },
    body: JSON.stringify(document),
    redirect: "manual",
    signal: AbortSignal.timeout(PATIENCE),
  }).catch(unreachable);
  if (response.headers.get("Content-Type") !== "application/json") throw failure(response);
  return response.json().catch(unreachable);
}
