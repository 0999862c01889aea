// A file is read as soon as it is chosen or dropped, and an import is not saved with answers that were never applied.

const source = document.getElementById("source");

function send() {
  const [input, state] = [source.elements.file, document.getElementById("file-state")];
  const [file, most] = [input.files[0], Number(input.dataset.mostBytes)];
  if (!file) return;
  const tooLarge = file.size > most;
  state.className = tooLarge ? "errorlist" : "note";
  state.textContent = tooLarge ? `${file.name} is too large: the limit is ${most / 2 ** 20} MB.` : `Sending ${file.name}…`;
  if (tooLarge) input.value = "";
  else source.requestSubmit();
}

if (source) {
  const zone = source.querySelector(".drop");
  source.elements.file.addEventListener("change", send);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    source.elements.file.files = event.dataTransfer.files;
    send();
  });
}

document.addEventListener("input", (event) => {
  const saves = document.querySelectorAll("#targets [name=save]");
  if (event.target.form?.id !== "answers" || !saves.length) return;
  for (const save of saves) Object.assign(save, { disabled: true, textContent: "Apply your change first" });
  event.target.closest("form").querySelector("[name=apply]").classList.add("primary");
});

// Whatever reads the file again takes along where its triangles were to go.
document.addEventListener("formdata", ({ target, formData }) => {
  const targets = document.getElementById("targets");
  if (!targets || !target.matches("[data-keeps-targets]")) return;
  for (const [name, value] of new FormData(targets)) formData.set(name, value);
});

// An incurred triangle goes where its line's paid one is sent.
document.addEventListener("change", ({ target }) => {
  const follower = [...document.querySelectorAll("[data-follows]")].find((each) => each.dataset.follows === target.name);
  if (!follower) return;
  follower.value = target.value;
  follower.dispatchEvent(new Event("change", { bubbles: true }));
});

// A new line's paid and incurred triangles stay together when one of them is renamed or given a class.
document.addEventListener("input", (event) => {
  const [, row, part] = event.target.name?.match(/^(t\d+)-(name|business_class)$/) ?? [];
  if (!row) return;
  const { elements } = event.target.form;
  const offered = elements[`${row}-name`].defaultValue;
  for (const name of event.target.form.querySelectorAll("[name$='-name']")) {
    if (offered && name.defaultValue === offered) elements[name.name.replace("name", part)].value = event.target.value;
  }
});
