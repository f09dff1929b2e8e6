// Ties each cell of the page to its figures in the rows, for the mouse and the keyboard.

export const paper = document.querySelector(".paper");
const why = document.getElementById("why");
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function find(box) {
  for (const old of document.querySelectorAll(".found")) old.classList.remove("found");
  const found = [...document.querySelectorAll("[data-box]")].filter((each) => each.dataset.box === box);
  for (const each of found) each.classList.add("found");
  const inRows = found.find((each) => !paper.contains(each));
  Object.assign(why, { textContent: inRows?.title ?? "", hidden: !inRows?.title });
  for (const each of [found[0], inRows]) each?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function nearest(from, [dx, dy]) {
  const centre = (element) => {
    const box = element.getBoundingClientRect();
    return [box.left + box.width / 2, box.top + box.height / 2];
  };
  const [x, y] = centre(from);
  let [best, least] = [from, Infinity];
  for (const other of from.closest("[data-arrows]").querySelectorAll("[data-box]")) {
    const [otherX, otherY] = centre(other);
    const ahead = (otherX - x) * dx + (otherY - y) * dy;
    const distance = ahead + 3 * Math.abs(dx ? otherY - y : otherX - x);
    if (ahead > 2 && distance < least) [best, least] = [other, distance];
  }
  return best;
}

function makeTabStop(cell) {
  cell.closest("[data-arrows]").querySelector("[tabindex]")?.removeAttribute("tabindex");
  cell.setAttribute("tabindex", "0");
  return cell;
}

// A table is one stop for the Tab key, and the arrows move within it.
export function addTabStops() {
  for (const group of document.querySelectorAll("[data-arrows]:not(:has([tabindex]))")) {
    const first = group.querySelector("[data-text='0']") ?? group.querySelector("[data-box]");
    if (first) makeTabStop(first);
  }
}

document.addEventListener("click", ({ target }) => {
  const cell = target.closest("[data-box]");
  if (cell) find(makeTabStop(cell).dataset.box);
});

document.addEventListener("keydown", (event) => {
  const cell = event.target.closest("[data-box]");
  if (!cell || !(event.key in ARROWS || event.key === "Enter" || event.key === " ")) return;
  event.preventDefault();
  if (event.key in ARROWS) makeTabStop(nearest(cell, ARROWS[event.key])).focus();
  else cell.dispatchEvent(new MouseEvent("click", { bubbles: true }));
});

document.getElementById("zoom")?.addEventListener("click", ({ target }) => {
  target.ariaPressed = paper.classList.toggle("zoomed");
});

addTabStops();
if (location.hash) find(decodeURIComponent(location.hash.slice(1)));
