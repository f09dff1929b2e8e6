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

async function send(form, button) {
  const data = new FormData(form);
  if (button?.name) data.set(button.name, button.value);
  form.querySelector(".refusal")?.remove();
  form.inert = true;
  try {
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
