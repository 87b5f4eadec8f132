"use strict";
const byId = (id) => document.getElementById(id);
const heads = [...byId("table").tHead.rows[0].cells];
const columns = heads.map((head) => head.textContent);
const body = byId("table").tBodies[0];
const rows = [...body.rows].map((element) => ({
  element,
  cells: [...element.cells].map((cell) => cell.textContent),
}));
const firstRows = 500;
let showAll = false;

// An upper bound counts as its number. Anything else that is no number gives NaN.
const numberOf = (text) => (text === "" ? NaN : Number(text.replace(/^<\s|,/g, "")));

function compare(a, b) {
  const difference = numberOf(a) - numberOf(b);
  return Number.isNaN(difference) ? a.localeCompare(b) : difference;
}

// A term is a comparison such as load>=8, or else text to look for in any cell.
function testOf(term) {
  const [, name, relation, value] = term.match(/^(\w+)(<=|>=|!=|=|<|>)(.+)$/) || [];
  const column = columns.indexOf(name);
  if (column < 0) {
    return (row) => row.cells.some((cell) => cell.toLowerCase().includes(term));
  }
  return (row) => {
    const order = compare(row.cells[column].toLowerCase(), value);
    const holds = { "=": order === 0, "!=": order !== 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0 };
    return row.cells[column] !== "" && holds[relation];
  };
}

function show() {
  const terms = byId("filter").value.toLowerCase().replace(/\s*(<=|>=|!=|=|<|>)\s*/g, "$1").split(/\s+/);
  const tests = terms.filter(Boolean).map(testOf);
  for (const name of ["sweep", "metric"]) {
    const chosen = byId(name).value;
    if (chosen) tests.push((row) => row.cells[columns.indexOf(name)] === chosen);
  }
  if (byId("attention").checked) tests.push((row) => row.element.classList.contains("attention"));
  const matching = rows.filter((row) => tests.every((test) => test(row)));
  const shown = showAll ? matching : matching.slice(0, firstRows);
  body.replaceChildren(...shown.map((row) => row.element));
  byId("more").hidden = shown.length === matching.length;
  byId("count").textContent = matching.length + " of " + rows.length + " rows" +
    (byId("more").hidden ? "" : ", the first " + shown.length + " shown");
}

// Empty cells go last in either direction.
function sortBy(column) {
  const sign = heads[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  heads.forEach((head) => head.removeAttribute("aria-sort"));
  heads[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  rows.sort((first, second) => {
    const a = first.cells[column], b = second.cells[column];
    return (a === "") - (b === "") || sign * compare(a, b);
  });
  show();
}

heads.forEach((head, column) => head.addEventListener("click", () => sortBy(column)));
for (const name of ["sweep", "metric"]) {
  for (const value of new Set(rows.map((row) => row.cells[columns.indexOf(name)]))) {
    byId(name).add(new Option(value, value));
  }
}
for (const id of ["filter", "sweep", "metric", "attention"]) {
  byId(id).addEventListener("input", show);
  byId(id).addEventListener("change", show);
}
byId("more").addEventListener("click", () => {
  showAll = true;
  show();
});
show();
