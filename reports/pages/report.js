"use strict";
// Every figure arrives as text and is shown as text. Numbers are made only to sort.
const { breaks, allocations, causes } = JSON.parse(document.getElementById("data").textContent);
const [MEMBER, VALUE, CAUSE, STATUS, CLAIM, WORDS, ALLOCATION, RANK] = [0, 7, 8, 9, 10, 11, 12, 13];
const PAGE = 50;
const PRINTED = 5000;
const byId = (id) => document.getElementById(id);
const isFigure = (column) => column > 2 && column <= VALUE;
const grouped = (text) => String(text).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
const filters = { cause: CAUSE, member: MEMBER, status: STATUS };
const opened = new Set();
let shown = breaks;
let page = 0;

function add(parent, tag, text = "", className = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  if (className) child.className = className;
  return child;
}

function note(body, text, className) {
  add(add(body, "tr", "", className), "td", text).colSpan = 8;
}

function drawAllocation(parent, allocation, chosen) {
  add(parent, "h3", allocation.heading);
  add(parent, "p", allocation.story);
  const table = add(parent, "table", "", "allocation");
  const head = add(add(table, "thead"), "tr");
  for (const name of ["Rank", "Client", "Position", "Exact share", "Fraction", "Allocated", "Expected", "Booked"]) {
    add(head, "th", name, name === "Client" || name === "Fraction" ? "" : "n").scope = "col";
  }
  const body = add(table, "tbody");
  const [from, to] = allocation.window;
  let last = 0;
  const skipTo = (rank) => rank > last + 1 && note(body, `${grouped(rank - last - 1)} more: exdate explain lists all`, "gap");
  for (const [rank, client, position, share, fraction, allocated, expected, booked, broken, tied] of allocation.rows) {
    if (rank !== chosen && (rank < from || rank > to)) continue;
    skipTo(rank);
    last = rank;
    const row = add(body, "tr", "", `${broken ? "broken" : ""} ${rank === chosen ? "chosen" : ""}`);
    add(row, "td", rank, "n");
    add(row, "th", client + (tied ? " (tie)" : "")).scope = "row";
    for (const text of [position, share]) add(row, "td", text, "n");
    const cell = add(row, "td", "", "fraction");
    add(add(cell, "span", "", "track"), "span", "", rank <= allocation.left ? "bar won" : "bar").style.width = `calc(${fraction} * 100%)`;
    cell.append(` ${fraction}`);
    for (const text of [allocated, expected, booked]) add(row, "td", text, "n");
    if (rank === allocation.left) note(body, "the cut: each client above gets one more", "cut");
  }
  skipTo(allocation.count + 1);
}

function setOpen(row, each, open) {
  row.querySelector("button").setAttribute("aria-expanded", open);
  if (!open) {
    if (opened.delete(each)) row.nextSibling.remove();
    return;
  }
  opened.add(each);
  const detail = document.createElement("tr");
  detail.className = "detail";
  const cell = add(detail, "td");
  cell.colSpan = STATUS + 1;
  add(cell, "p", each[WORDS][0].toUpperCase() + each[WORDS].slice(1));
  add(cell, "p", causes[each[CLAIM]]);
  if (each[ALLOCATION] !== null) drawAllocation(cell, allocations[each[ALLOCATION]], each[RANK]);
  row.after(detail);
}

function draw(start = page * PAGE, size = PAGE) {
  const body = byId("breaks").tBodies[0];
  const slice = shown.slice(start, start + size);
  body.replaceChildren();
  for (const each of slice) {
    const row = add(body, "tr");
    add(add(row, "td"), "button", each[MEMBER]).setAttribute("aria-label", `${each.slice(0, 3).join(", ")}: details`);
    for (let column = 1; column <= STATUS; column++) {
      add(row, "td", isFigure(column) ? grouped(each[column]) : each[column], isFigure(column) ? "n" : "");
    }
    setOpen(row, each, opened.has(each));
    row.addEventListener("click", () => setOpen(row, each, !opened.has(each)));
  }
  const range = slice.length ? `${grouped(start + 1)} to ${grouped(start + slice.length)}` : "None";
  const filtered = shown.length < breaks.length ? ` that match, out of ${grouped(breaks.length)}` : "";
  const rest = size === PRINTED && slice.length < shown.length ? ". All are in breaks.csv" : "";
  byId("count").textContent = `${range} of ${grouped(shown.length)}${filtered}${rest}`;
  byId("previous").disabled = start === 0;
  byId("next").disabled = start + size >= shown.length;
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = Object.entries(filters).map(([id, column]) => [column, byId(id).value]).filter(([, value]) => value);
  shown = breaks.filter((each) => {
    const text = words.length ? `${each[0]} ${each[1]} ${each[2]} ${each[CAUSE]}`.toLowerCase() : "";
    return chosen.every(([column, value]) => each[column] === value) && words.every((word) => text.includes(word));
  });
  page = 0;
  draw();
}

function sortBy(heading) {
  const column = heading.cellIndex;
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const key = isFigure(column) ? (each) => Number(each[column]) : (each) => each[column];
  breaks.sort((a, b) => sign * ((key(a) > key(b)) - (key(a) < key(b))));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  filter();
}

if (breaks.length) {
  for (const [id, column] of Object.entries(filters)) {
    for (const value of [...new Set(breaks.map((each) => each[column]))].sort()) byId(id).add(new Option(value, value));
    byId(id).addEventListener("change", filter);
  }
  byId("search").addEventListener("input", filter);
  for (const heading of byId("breaks").tHead.rows[0].cells) heading.addEventListener("click", () => sortBy(heading));
  for (const [id, step] of [["previous", -1], ["next", 1]]) {
    byId(id).addEventListener("click", () => { page += step; draw(); });
  }
  for (const link of document.querySelectorAll("[data-cause]")) {
    link.addEventListener("click", () => { byId("cause").value = link.dataset.cause; filter(); });
  }
  addEventListener("beforeprint", () => draw(0, PRINTED));
  addEventListener("afterprint", () => draw());
  draw();
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => { each.open = true; }));
