// A click on a cell or a header tells its role, and fills in the place that is to get another. Shift makes a block.
const marked = document.querySelector(".marked");
const split = (at) => at.match(/^([A-Z]*)(\d*)$/).slice(1);
const ordinal = (letters) => [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
const isBetween = (value, one, other) => !one || (value >= Math.min(one, other) && value <= Math.max(one, other));
const kindOf = (cell) => split(cell.dataset.at).map(Boolean).join();
let anchor = null;

function highlight(table, first, last) {
  const [[left, top], [right, bottom]] = [first, last].map(split);
  for (const cell of marked.querySelectorAll("[data-at]")) {
    const [column, row] = split(cell.dataset.at);
    const isInside = isBetween(ordinal(column), ordinal(left), ordinal(right)) && isBetween(+row, +top, +bottom);
    cell.classList.toggle("is-picked", isInside && table.contains(cell));
  }
}

function pick(event) {
  const table = event.currentTarget;
  const cell = event.target.closest("[data-at]");
  if (!cell) return;
  if (!(event.shiftKey && table.contains(anchor) && kindOf(anchor) === kindOf(cell))) anchor = cell;
  const place = anchor === cell ? cell.dataset.at : `${anchor.dataset.at}:${cell.dataset.at}`;
  if (anchor !== cell) getSelection().removeAllRanges();
  highlight(table, anchor.dataset.at, cell.dataset.at);
  marked.classList.add("has-pick");
  marked.querySelector(".picked").textContent = anchor === cell && cell.title ? `${place} · ${cell.title}` : place;
  for (const [name, value] of [["new_place", place], ["new_sheet", table.dataset.sheet]]) {
    const input = marked.querySelector(`[name=${name}]`);
    if (input) input.value = value;
  }
}

if (marked) {
  marked.querySelector(".picked").hidden = false;
  for (const table of marked.querySelectorAll(".sheet")) {
    table.classList.add("is-pickable");
    table.addEventListener("click", pick);
  }
  // The editor stops following the page when it might cover what is being filled in.
  const release = () => marked.classList.remove("has-pick");
  document.addEventListener("keydown", (event) => event.key === "Escape" && release());
  marked.addEventListener("focusin", (event) => event.target.closest(".sheet") && release());
}
