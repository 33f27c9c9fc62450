// The diagrams on the stage. A machine has one main figure. If that is an overview,
// which shows edges and no rules, each state has figures of its own.

const anyState = "(any)";

// linkTo makes a part of a diagram a link.
function linkTo(part, href, attributes = {}) {
  part.append(shape("a", { href, ...attributes }, [...part.childNodes]));
}

// connect links a diagram's states, edges and rules to what the page says of them.
function connect(figure) {
  const { side, machine } = figure.dataset;
  if (side === "old") return;
  if ("parts" in figure.dataset) return $$(".state", figure).forEach(box => linkTo(box, fragment("machine", box.dataset.name)));
  for (const row of $$(".rule", figure)) {
    const key = `[data-machine="${machine}"]` + (row.dataset.rule ? `[data-rule="${row.dataset.rule}"]` : `[data-old-rule="${row.dataset.oldRule}"]`);
    const about = side === "changes" && $(".change" + key) || $(".rule-card" + key)?.closest(".clause");
    if (about) linkTo(row, "#" + about.id);
  }
  if (side !== "new") return;
  for (const state of $$(".state", figure)) linkTo(state, fragment("state", machine, state.dataset.name));
  for (const label of $$(".label[data-from]:not(:has(.rule))", figure)) linkTo(label, fragment("edge", machine, label.dataset.from, label.dataset.to), { tabindex: -1 });
  for (const line of $$(".line[data-from]", figure)) {
    const { from, to } = line.dataset, hasHead = line.children.length > 1;
    line.append(shape("path", { class: "reach", fill: "none", d: $("path", line).getAttribute("d") }));
    linkTo(line, fragment("edge", machine, from, to), { "aria-label": `Edge from ${from} to ${to}`, tabindex: hasHead ? 0 : -1 });
  }
}

const stage = {
  figures: $$("#stage figure"),
  edges: $$(".rule-card .edge").map(edge => ({ ...edge.dataset, ...edge.closest(".rule-card").dataset })),

  main(side, machine) { return this.figures.find(f => f.dataset.side === side && f.dataset.machine === machine); },

  rulesOn(machine, from, to) { return this.edges.filter(e => e.machine === machine && e.from === from && e.to === to); },

  // show brings up one side's diagrams. The scene may have: a machine to show first;
  // lights(machine, rule, from, to), whose rule is {rule} or {oldRule}; a state to light;
  // detail, to prefer a figure that shows the rules; places of actors, the name of the one
  // acting, and the rules that it fired.
  show(side, scene = {}) {
    const own = this.figures.filter(figure => figure.dataset.side === side);
    $("#stage").classList.toggle("off", own.length === 0);
    if (!own.length) return;
    for (const figure of own) this.mark(figure, scene);
    const mains = own.filter(figure => figure === this.main(side, figure.dataset.machine));
    const lit = own.filter(figure => $(".rule.lit, .line.lit, .state.lit", figure) && !("parts" in figure.dataset));
    const best = machine => {
      const its = own.filter(figure => figure.dataset.machine === machine), detailed = scene.detail || side === "changes";
      return detailed && (its.find(f => scene.state && f.dataset.state === scene.state) || its.find(f => $(".rule.lit", f))) || its[0];
    };
    const choose = chosen => {
      for (const figure of this.figures) figure.classList.toggle("current", figure === chosen);
      const tab = (figure, pressed, ...text) => element("button", {
        "aria-pressed": String(pressed),
        click() { choose(figure); $$("[aria-pressed=true]", figure).find(button => button.textContent === this.textContent)?.focus(); },
      }, ...text);
      const active = new Set(lit.map(figure => figure.dataset.machine)), { machine, state } = chosen.dataset;
      const tabs = mains.map(({ dataset: d }) => tab(best(d.machine), d.machine === machine, d.machine, active.has(d.machine) && active.size > 1 && " •"));
      const hint = { new: `Choose a state${$(".rule", chosen) ? ", an edge or a rule" : " or an edge"}.`, old: "As it was before the change", changes: "+ added, − removed, Δ changed" }[side];
      $(".machines", chosen).replaceChildren(...(mains.length > 1 ? tabs : [hint]));
      $(".machines", chosen).classList.toggle("many", mains.length > 5);
      const its = own.filter(figure => figure.dataset.machine === machine), slides = its.filter(figure => figure.dataset.state === state);
      const states = [...new Set(its.map(figure => figure.dataset.state))];
      $(".views", chosen).replaceChildren(
        ...states.length < 2 ? [] : states.map(name => element("a", { class: "button", "aria-current": String(name === state), href: name ? fragment("state", machine, name) : fragment("machine", machine) },
          name === anyState ? "Any state" : name || "Overview")),
        ...slides.length < 2 ? [] : slides.map((figure, i) => tab(figure, figure === chosen, `Slide ${i + 1}`)));
      this.place(chosen, scene);
      if (innerWidth > 900) $(".rule.lit, .state.lit", chosen)?.scrollIntoView({ block: "nearest", inline: "nearest" });
    };
    const current = own.find(figure => figure.classList.contains("current"));
    choose(best(scene.machine) || best((lit[0] || current || own[0]).dataset.machine));
  },

  mark(figure, { lights = () => false, machine, state, fired = [] }) {
    const own = figure.dataset.machine, edges = new Set(), stays = new Set(), rows = $$(".rule", figure), parts = "parts" in figure.dataset;
    for (const row of rows) {
      const { from, to } = row.parentNode.dataset;
      if (row.classList.toggle("lit", !!lights(own, row.dataset, from, to))) edges.add(from + "/" + to);
    }
    // An overview has no rules, so the cards say which are on an edge. One that stays lights its state.
    if (!rows.length) for (const e of [...figure.dataset.side === "new" ? this.edges : [], ...fired.map(f => ({ machine: f.Machine, rule: String(f.Rule), from: f.From, to: f.To }))]) {
      if (e.machine !== own || !lights(own, e, e.from, e.to)) continue;
      if (e.from !== e.to) edges.add(e.from + "/" + e.to);
      else if (!fired.length) stays.add(e.from);
    }
    for (const part of $$(rows.length ? ".line" : ".line, .label", figure)) part.classList.toggle("lit", edges.has(part.dataset.from + "/" + part.dataset.to));
    for (const box of $$(".state", figure)) {
      const { name } = box.dataset;
      box.classList.toggle("lit", own === machine && name === state || stays.has(name) || fired.some(f => parts ? f.Machine === name : f.Machine === own && f.To === name));
    }
    $("svg", figure).classList.toggle("focused", edges.size > 0);
  },

  // place puts each actor's name on the corner of its state.
  place(figure, { places = [], acting }) {
    for (const badge of $$(".badge", figure)) badge.remove();
    const svg = $("svg", figure);
    for (const state of $$(".state", figure)) {
      const box = state.getBBox(), here = places.filter(p => p.Machine === figure.dataset.machine && p.State === state.dataset.name);
      const widths = here.map(p => 14 + 9 * p.Actor.length), total = widths.reduce((sum, width) => sum + width + 3, 0);
      let x = Math.max(2, Math.min(box.x + (box.width - total) / 2, svg.viewBox.baseVal.width - total));
      here.forEach((p, i) => {
        const y = box.y + box.height - 3;
        svg.append(shape("g", { class: p.Actor === acting ? "badge acting" : "badge", "data-state": p.State },
          shape("rect", { x, y, width: widths[i], height: 20, rx: 10 }), shape("text", { x: x + widths[i] / 2, y: y + 15 }, p.Actor)));
        x += widths[i] + 3;
      });
    }
  },

  // follow shows where the actors are after a step, and the rules that it took. Of several
  // machines, it stays with the one on show if that has moved, and else turns to one that has.
  follow(side, places, acting, fired) {
    const shown = $("#stage figure.current")?.dataset.machine, moved = fired.filter(f => f.From !== f.To), own = places.filter(p => p.Actor === acting && p.State);
    const among = moved.length ? moved : fired.length ? fired : own, machine = (among.find(f => f.Machine === shown) || among[0])?.Machine;
    this.show(side, {
      machine, places, acting, fired, state: own.find(p => p.Machine === machine)?.State,
      lights: (machine, row, from, to) => fired.some(f => f.Machine === machine && row.rule === String(f.Rule) &&
        (from === f.From || from === anyState) && (to === f.To || to === from && f.To === f.From)),
    });
  },
};
