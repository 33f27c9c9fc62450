// Shows the view that the URL's fragment names.

function partsOf(hash) {
  try {
    return hash.slice(1).split("/").map(part => decodeURIComponent(part.replaceAll("+", " ")));
  } catch {
    return []; // a damaged link opens the overview
  }
}

const byParts = parts => document.getElementById(fragment(...parts).slice(1));

// showRules narrows the clauses to the rules on some edges, and lights those.
function showRules(title, { clause, machine, state, takes = () => true, detail } = {}) {
  const view = $("#clauses"), chosen = new Set(), onShow = $("#stage figure.current")?.dataset.machine;
  view.classList.toggle("chosen", !!title);
  view.classList.toggle("one-clause", !!clause);
  $("#clause-list").classList.toggle("off", !!title);
  $("#choice").classList.toggle("off", !title);
  $("#choice h2").textContent = title;
  for (const article of $$(".clause", view)) {
    // Of the copies of an included machine, one stands for all: that on show, or the first.
    const cards = $$(".rule-card", article), twins = card => card.dataset.twin ? cards.filter(other => other.dataset.twin === card.dataset.twin) : [card];
    const stands = card => card === (twins(card).find(twin => twin.dataset.machine === onShow) || twins(card)[0]);
    const wanted = !title ? [] : cards.filter(card => clause ? article === clause && stands(card)
      : card.dataset.machine === machine && $$(".edge", card).some(edge => takes(edge.dataset.from, edge.dataset.to)));
    for (const card of cards) card.classList.toggle("off", !wanted.includes(card));
    for (const card of wanted) chosen.add(card.dataset.machine + "/" + card.dataset.rule);
    article.classList.toggle("off", article !== clause && wanted.length === 0);
  }
  stage.show("new", { machine, state, detail, lights: (own, row, from, to) => chosen.has(own + "/" + row.rule) && takes(from, to) });
}

// showList lists the clauses of a machine, or those that have all of some words. A number finds the clauses under it.
function showList({ machine, query = "" } = {}) {
  showRules("", { machine });
  const words = query.toLowerCase().split(/\s+/).filter(Boolean), articles = $$(".clause"), own = stage.main("new", machine);
  const found = $$("#clause-list li").filter((item, i) => {
    const number = $("b", item).textContent, text = (item.textContent + articles[i].textContent).toLowerCase();
    const has = word => /^\d+\.[\d.]*$/.test(word) ? ("." + number).includes("." + word) : text.includes(word);
    const wanted = words.every(has) && (!own || "parts" in own.dataset || $$(".rule-card", articles[i]).some(card => card.dataset.machine === machine));
    return !item.classList.toggle("off", !wanted);
  });
  $("#found").textContent = words.length ? `${found.length || "No"} clause${found.length === 1 ? "" : "s"} with “${query.trim()}”` : "";
  if (document.activeElement !== $("#search")) $("#search").value = query;
}

function showGrid(wanted) {
  const grids = $$("table.matrix"), chosen = wanted || grids[0], narrow = grids.length > 1 && $$("#matrix tr").length > 40;
  $("#matrix").classList.toggle("narrow", narrow);
  for (const grid of grids) grid.classList.toggle("off", narrow && grid !== chosen);
  for (const tab of $$("#matrix .button")) tab.setAttribute("aria-current", narrow && tab.hash === "#" + chosen.id);
  stage.show("");
  if (wanted && !narrow) wanted.scrollIntoView();
}

function showChange(change) {
  $("#change-list").classList.toggle("off", !!change);
  const all = $$(".change");
  for (const article of all) article.classList.toggle("off", article !== change);
  if (!change) return stage.show("changes");
  for (const button of $$("[data-turn]", change)) {
    const to = all[all.indexOf(change) + +button.dataset.turn];
    button.setAttribute("aria-disabled", !to);
    button.onclick = () => to && (location.hash = to.id);
  }
  const { machine, rule, oldRule } = change.dataset;
  stage.show("changes", { machine, lights: (own, row) => own === machine && (row.rule ? row.rule === rule : row.oldRule === oldRule) });
}

// find returns the view that some parts name, and a function that fills it in.
function find(parts) {
  const [kind, machine, from, to] = parts, target = byParts(parts), clauses = $("#clauses");
  const figure = stage.main("new", machine), named = state => state === anyState ? "any state" : state;
  const has = selector => figure && $$(selector, figure).find(({ dataset: d }) => d.name ? d.name === from : d.from === from && d.to === to);
  switch (kind) {
    case "clauses":
      return [clauses, () => showList()];
    case "search":
      return [clauses, () => showList({ query: parts[1] })];
    case "machine":
      return figure && [clauses, () => showList({ machine })];
    case "clause":
      return target && [clauses, () => showRules("Clause " + parts[1], { clause: target, detail: true })];
    case "state":
      return has(".state") && [clauses, () => showRules(from === anyState ? "In any state" : `In state ${from}`, { machine, state: from, detail: true, takes: tail => tail === from })];
    case "edge":
      return stage.rulesOn(machine, from, to).length > 0 && [clauses, () => showRules(from === to ? `Staying in ${named(from)}` : `From ${named(from)} to ${to}`,
        { machine, detail: from === to, takes: (tail, head) => tail === from && head === to })];
    case "changes": case "change":
      return target && [$("#changes"), () => showChange(kind === "change" ? target : null)];
    case "failure": case "old-failure":
      return byParts(parts.slice(0, 3)) && [byParts(parts.slice(0, 3)), view => showFailure(view, parts[3])];
    case "try":
      return $("#try") && [$("#try"), view => showTry(view, parts.slice(1))];
    case "world":
      return target && [$("#properties"), () => { stage.show(""); target.scrollIntoView(); }];
    case "matrix":
      return target && [$("#matrix"), () => showGrid(machine && target)];
    case "properties": case "notes":
      return target && [target, () => stage.show("")];
  }
}

// A comparison opens on its changes, unless it must first say that it is a draft.
const home = $("#changes") && $("#try") ? "#changes" : "#overview";

let shown; // the fragment on display

function route() {
  if (shown === location.hash) return;
  shown = location.hash;
  const [view, show] = find(partsOf(location.hash || home)) || [$("#overview"), () => stage.show("new")];
  const before = $(".view.current");
  before?.classList.remove("current");
  view.classList.add("current");
  for (const tab of $$("nav a")) {
    if (partsOf(tab.hash)[0] === view.dataset.tab) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
  if (view.id === "clauses" || view.id === "changes") view.scrollTop = 0;
  show(view);
  // The keyboard must not be left on something that has gone from sight.
  if (before && !document.activeElement.getClientRects().length || before && document.activeElement === document.body) view.focus({ preventScroll: true });
}

async function copyLink(button) {
  // Others have the file in a folder of their own, so its name is enough.
  const link = location.protocol === "file:" ? location.pathname.split("/").pop() + location.hash : location.href;
  try {
    await navigator.clipboard.writeText(link);
    button.textContent = "Copied";
    setTimeout(() => button.textContent = "Copy link", 1500);
  } catch {
    prompt("Link to this view", link);
  }
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button"), data = button?.dataset || {};
  if (data.save) save(button.closest("figure"), data.save);
  else if ("enlarge" in data) enlarge(button.closest("figure"));
  else if ("copy" in data) copyLink(button);
  else if (button?.id === "print") print();
});

document.addEventListener("keydown", event => {
  const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!way || event.altKey || event.ctrlKey || event.metaKey || $("#enlarged").open || event.target === $("#search")) return;
  const button = $(`.view.current [data-move="${way}"], .view.current .change:not(.off) [data-turn="${way}"]`);
  if (button) {
    event.preventDefault();
    button.click();
  }
});

$("#search").addEventListener("input", ({ target }) => location.replace(target.value.trim() ? fragment("search", target.value) : "#clauses"));
$("#search").addEventListener("keydown", ({ key, target }) => {
  const links = $$("#clause-list li:not(.off) a");
  if (key === "Enter" && target.value.trim()) (links.find(link => $("b", link).textContent === target.value.trim()) || links[0])?.click();
});

for (const figure of $$("main figure")) prepare(figure);
for (const figure of stage.figures) connect(figure);
addEventListener("beforeprint", () => $$("main svg:not(.actors)").forEach(svg => svg.crop(false)));
addEventListener("afterprint", () => $$("main svg:not(.actors)").forEach(svg => svg.crop(true)));
addEventListener("hashchange", route);
document.documentElement.classList.add("js");
route();
