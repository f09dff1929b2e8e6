// Sends forms with the token that a write needs, and shows a refusal without losing what was typed.

export async function post(address, body) {
  const headers = { "X-Gearhouse-Token": document.getElementById("top").dataset.token };
  if (!(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(address, { method: "POST", headers, body }).catch(() => {
    throw new Error("The server does not answer. Is `gearhouse serve` still running?");
  });
  const answer = await response.json().catch(() => ({ detail: `The server failed (${response.status}).` }));
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

// The page is left once a form is sent, so the figures typed into other corrections go with this one.
function addOtherCorrections(data, form) {
  for (const input of document.getElementsByName("should_read")) {
    if (input.form === form || !input.value.trim()) continue;
    const { place, reason } = input.form.elements;
    const isSameCase = input.closest(".card") === form.closest(".card");
    data.append("place", place.value);
    data.append("should_read", input.value);
    data.append("reason", reason.value.trim() || (isSameCase ? form.elements.reason.value : ""));
  }
}

function refuseToDropTyping(data) {
  for (const { name, value } of document.querySelectorAll("[data-typed]")) {
    if (value.trim() && !data.getAll(name).includes(value)) {
      throw new Error(`You typed ${value} on this page, and this button would not save it. Save it or clear it first.`);
    }
  }
}

async function send(form, button) {
  const data = new FormData(form);
  if (button?.name) data.set(button.name, button.value);
  if (data.has("should_read")) addOtherCorrections(data, form);
  document.querySelector("form[method=post] > .refusal")?.remove();
  form.inert = true;
  try {
    refuseToDropTyping(data);
    location.assign((await post(form.getAttribute("action"), data)).next);
  } catch (error) {
    form.append(Object.assign(document.createElement("p"), { className: "refusal", role: "alert", textContent: error.message }));
  }
  form.inert = false;
}

for (const form of document.querySelectorAll("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form, event.submitter);
  });
  // Enter would press the form's first button, which may be another answer than the one typed.
  form.addEventListener("keydown", (event) => {
    const button = form.querySelector("[data-default]");
    if (event.key !== "Enter" || !button || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    form.requestSubmit(button);
  });
}

// Empty fields stay out of an address that is meant to be shared.
document.querySelector("form[data-short]")?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});

// Back may bring a page out of the browser's cache with the next duty typed above this duty's verdicts.
addEventListener("pageshow", ({ persisted }) => persisted && document.querySelector("form[data-short]")?.reset());

const drop = document.querySelector(".drop");
if (drop) {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  addEventListener("dragleave", () => drop.classList.remove("over"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    drop.elements.files.files = event.dataTransfer.files;
    drop.requestSubmit();
  });
}
