// What every post from a page shares.

// Signing in again, in another tab, replaces the token that this page was given.
document.addEventListener("formdata", ({ formData }) => {
  const newest = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (newest && formData.has("csrfmiddlewaretoken")) formData.set("csrfmiddlewaretoken", newest);
});

// The server answers a repeat as it did the first, but cannot repeat a new session's cookie, as after a change of password.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (event.detail > 1 && button?.type === "submit" && button.form) event.preventDefault();
});

// The page that a form would give with no button pressed. That saves nothing, so it needs no receipt.
export async function preview(form) {
  const body = new URLSearchParams(new FormData(form));
  body.delete("form_token");
  const reply = await fetch(form.action, { method: "POST", body });
  if (reply.redirected || !reply.ok) throw new Error(reply.redirected ? "you may be signed out" : `status ${reply.status}`);
  return new DOMParser().parseFromString(await reply.text(), "text/html");
}
