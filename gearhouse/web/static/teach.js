// Collects what a person says of a table's texts. The server turns that into a recipe, and tries it.

import { post } from "./forms.js";
import { addTabStops, paper } from "./page.js";

const [panel, form, hint, list, refusal, save, rows] = ["teach", "say", "hint", "marks", "refusal", "save", "rows"].map(
  (id) => document.getElementById(id),
);
const { stamp, file, page, tables, texts, views, meanings } = JSON.parse(panel.dataset.lesson);
const { target, meaning, unit, value } = form.elements;
const cells = [...paper.querySelectorAll("[data-text]")];
const stored = { html: rows.innerHTML, classes: cells.map((cell) => cell.getAttribute("class")) };
const NEW = "new:";

let table = null;
let chosen = null; // the cell that the form is about; none for a value that is not printed
let marks = [];
let previews = 0;

const isNew = () => target.value.startsWith(NEW);
const view = () => (isNew() ? target.value.slice(NEW.length) : tables[table].entries[target.value]);
const lesson = () => ({ stamp, file, page, table, entry: isNew() ? "" : target.value, view: view(), marks });
const plain = (name) => name.replace("specifications.", "").replaceAll("_", " ");

function begin(id) {
  table = id;
  const entries = Object.keys(tables[id].entries).map((name) => new Option(`what the entry “${name}” reads`, name));
  const fresh = views.map((name) => new Option(`${plain(name)} (a new entry)`, NEW + name));
  target.replaceChildren(...entries, ...fresh);
}

function ask(cell) {
  chosen = cell;
  const text = cell && texts[cell.dataset.text];
  document.getElementById("asked").textContent = text ? `“${text.text}” is` : "The whole table has this";
  const offered = meanings[view()].filter((each) => each.holds || (text && !text.isLine));
  const options = offered.map((each) => new Option(`${plain(each.name)}: ${each.words}`, each.name));
  meaning.replaceChildren(new Option("", ""), ...options, ...(text && !text.isLine ? [new Option("to be ignored", "ignore")] : []));
  [form.hidden, hint.hidden] = [false, true];
  offerDetails();
  meaning.focus();
}

function offerDetails() {
  const { units = [], holds = null } = meanings[view()].find((each) => each.name === meaning.value) ?? {};
  const text = chosen && texts[chosen.dataset.text];
  unit.replaceChildren(new Option("the unit in its header", ""), ...units.map((name) => new Option(name)));
  unit.parentElement.hidden = !units.length;
  value.parentElement.hidden = !holds;
  value.required = Boolean(holds) && (!text || text.isLine);
  value.value = (holds && text?.[holds]) || "";
  document.getElementById("value-asked").textContent = !text
    ? "Its value"
    : `The part of it that is the value${text.isLine ? "" : "; empty if it only heads the values"}`;
}

function listMarks() {
  list.replaceChildren(
    ...marks.map((mark) => {
      const said = `${plain(mark.meaning)} ← ${mark.value || texts[mark.text].text}${mark.unit && ` (${mark.unit})`}`;
      const button = Object.assign(document.createElement("button"), { textContent: `${said} ×`, title: "Take this back" });
      button.addEventListener("click", () => preview(marks.filter((other) => other !== mark)));
      const item = document.createElement("li");
      item.append(button);
      return item;
    }),
  );
}

function paint(fates) {
  cells.forEach((cell, at) => {
    const fate = fates?.[cell.dataset.box];
    const isTried = fates && texts[cell.dataset.text].table === table;
    cell.setAttribute("class", fate ?? (isTried ? ("figure" in cell.dataset ? "unread" : "") : stored.classes[at]));
    cell.classList.toggle("said", marks.some((mark) => mark.text === Number(cell.dataset.text)));
  });
}

// What the server refuses is taken back.
async function preview(wanted, isRetreat = false) {
  const [before, turn] = [marks, ++previews];
  marks = wanted;
  [refusal.textContent, save.disabled, rows.ariaBusy] = ["", true, "true"];
  try {
    const answer = marks.length ? await post(panel.dataset.preview, lesson()) : stored;
    if (turn !== previews) return;
    rows.innerHTML = answer.html; // from the server's templates, which escape all text
    [save.hidden, save.disabled] = [!marks.length, !answer.canSave];
    paint(answer.fates);
    addTabStops();
  } catch (error) {
    if (turn !== previews) return;
    await preview(isRetreat ? [] : before, true);
    refusal.textContent = error.message;
  }
  target.disabled = marks.length > 0;
  rows.ariaBusy = "false";
  listMarks();
}

paper.addEventListener("click", (event) => {
  const cell = event.target.closest("[data-text]");
  if (!cell) return;
  const text = texts[cell.dataset.text];
  if (text.isData) return;
  if (marks.length && !text.isLine && text.table !== table) {
    refusal.textContent = "Save or take back what you have said of the other table first.";
    return;
  }
  if (!marks.length && text.table !== table) begin(text.table);
  ask(cell);
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const mark = { text: chosen && Number(chosen.dataset.text), meaning: meaning.value, unit: unit.value, value: value.value };
  const isReplaced = (old) =>
    (old.meaning === mark.meaning && mark.meaning !== "ignore") || (old.text === mark.text && !old.value && !mark.value);
  preview([...marks.filter((old) => !isReplaced(old)), mark]);
  chosen?.focus();
});

form.addEventListener("keydown", ({ key }) => key === "Escape" && chosen?.focus());
target.addEventListener("change", () => ask(chosen));
meaning.addEventListener("change", offerDetails);
document.getElementById("unprinted").addEventListener("click", () => ask(null));

save.addEventListener("click", async () => {
  try {
    location.assign((await post(panel.dataset.save, lesson())).next);
  } catch (error) {
    refusal.textContent = error.message;
  }
});
