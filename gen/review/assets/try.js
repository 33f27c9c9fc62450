// "Try it". The engine says what can happen; this file only draws the buttons.
// The whole run is in the fragment: #try/WORLD/UES/CALLS/CONFIGS/STEP/STEP/...

// alter goes to a run with something changed.
function alter(run, change) {
  const { world, size, calls } = run.setting;
  const next = { name: world.Name, size, calls, configs: run.configs, lines: run.lines, ...change };
  const ranked = run.setting.members.some(member => member.ranked.length);
  location.replace(fragment("try", next.name, next.size, next.calls, next.configs.map(c => c.choice + (ranked ? "-" + c.rank : "")).join("."), ...next.lines));
  route();
}

// control is a button that keeps the focus across redraws, even when it no longer acts.
function control(key, text, action, attributes = {}) {
  return element("button", { "data-key": key, "aria-disabled": String(!action), click: () => action && action(), ...attributes }, text);
}

// menu calls action with the index of the option chosen.
function menu(key, label, options, chosen, action, title) {
  const select = element("select", { "data-key": key, change: () => action(select.selectedIndex) },
    options.map((option, i) => element("option", { selected: i === chosen }, option)));
  return element("label", { title: title || false }, label + " ", select);
}

function toolbar(run) {
  const { world, size, fits, members, calls, delay } = run.setting, { Worlds } = engine.table;
  // Actors keep their config, by name, when others come and go.
  const configsFor = (world, size) => engine.populate(world, size).map(m => run.configs[members.findIndex(o => o.name === m.name)] || { choice: 0, rank: 99 });
  const resize = to => fits(to) && (() => alter(run, { size: to, configs: configsFor(world, to) }));
  const move = to => {
    const count = size === world.Size || !size ? to.Size : size;
    alter(run, { name: to.Name, size: count, calls: Math.max(calls, to.Calls), configs: configsFor(to, count) });
  };
  const counts = [...new Set([1, 2, 3, 5, 9, calls])].sort((a, b) => a - b), some = run.lines.length > 0;
  const wait = time => control("wait " + time, "Wait " + engine.duration(time),
    time <= engine.horizon(run.setting, run.state) && (() => alter(run, { lines: [...run.lines, ...engine.waiting(time)] })));
  return [
    element("p", { class: "bar" },
      menu("world", "World", Worlds.map(w => w.Name), Worlds.indexOf(world), i => move(Worlds[i])),
      menu("calls", "Calls each", counts.map(String), counts.indexOf(calls), i => alter(run, { calls: counts[i] })),
      size > 0 && [control("add", "Add a UE", resize(size + 1)), control("remove", "Remove one", resize(size - 1))]),
    element("p", { class: "aside" }, world.Title, delay > 0 && ` Timers take their durations, and a message at most ${engine.duration(delay)}.`),
    element("p", { class: "bar" },
      control("undo", "Undo", some && (() => alter(run, { lines: run.lines.slice(0, -1) }))),
      control("reset", "Start again", some && (() => alter(run, { lines: [] }))), element("span"),
      control("save", "Save as scenario", () => download(`${engine.table.Name}-run.yaml`, new Blob([engine.scenarioOf(run)], { type: "text/yaml" }))),
      element("button", { "data-copy": "" }, "Copy link")),
    delay > 0 && element("p", { class: "bar" }, element("span", { class: "time" }, "Time: ", element("b", {}, engine.duration(run.state.now))), [...new Set([1e6, delay, 1e9])].map(wait)),
  ].filter(Boolean);
}

function status(run, next) {
  const say = (...parts) => element("p", {}, ...parts);
  const lamp = p => element("b", { class: "sign fails", "data-broken": p.Name, title: p.Title },
    `✗ ${p.Name} ${p.Kind === "eventually" ? "is broken if things stay as they are" : "broke at step " + p.step}. `);
  // The latest to break have their claims in full.
  const latest = run.broken.at(-1)?.step, earlier = run.broken.filter(p => p.step < latest);
  const lines = run.broken.filter(p => p.step === latest).map(p => say(lamp(p), p.Title && "Claim: " + p.Title));
  if (earlier.length) lines.push(say(earlier.map(lamp)));
  if (!lines.length) lines.push(say(element("b", { class: "sign holds" }, "✓ Nothing is broken so far. "), !run.steps.length && "Press a button to begin."));
  if (run.dropped) lines.push(say(`The last ${run.dropped} of the steps cannot happen with these settings, and were left out.`));
  if (!next.length) lines.push(say("Nothing more can happen."));
  return element("div", { class: "verdict " + (run.broken.length ? "fails" : "holds") }, lines);
}

// offers returns the usual step of each action, after the wait that it needs, and its twin if what it draws can collide.
function offers(run) {
  const { setting, state } = run, horizon = setting.delay && engine.horizon(setting, state);
  return engine.actions(setting, state).flatMap(action => {
    const wait = engine.waitFor(setting, state, action), then = { ...state, now: state.now + wait }, late = wait > horizon || wait === Infinity;
    const usual = action => engine.explore(setting, late ? state : then, action, [], () => true), step = usual(action);
    return [step, step?.drew && setting.world.Network.Collision && usual({ ...action, collide: true })].filter(Boolean).map(step => ({ ...step, wait, late }));
  });
}

const ordinal = n => n + (["st", "nd", "rd"][n - 1] || "th");

// placeAmong words the place of a token that has some others below it, of so many.
const placeAmong = (below, others) => !others ? "the only one" : !below ? "lowest" : below === others ? "highest" : ordinal(below + 1) + " lowest";

// decisionsOf lets the last step go another way: with other values, answers, choices, tokens or time.
function decisionsOf(run, step) {
  const menus = step.decisions.flatMap((d, i) => {
    const ways = [...new Set([...d.options, d.value])].map(value => value === d.value ? step : engine.revise(run.setting, step, i, value)).filter(Boolean);
    const word = value => d.Choice ? ["no", "yes"][value] : d.clock ? (value === step.before.clock ? "the same second" : "a later second")
      : d.used && !d.used.includes(value) ? placeAmong(d.used.filter(other => other < value).length, d.used.length)
      : (d.used ? "the same as " : "") + engine.format(run.setting, d.Type, value);
    return ways.length < 2 ? [] : menu("decide " + d.Path, d.Choice ? "may " + d.Name : d.Name, ways.map(way => word(way.decisions[i].value)), ways.indexOf(step),
      way => alter(run, { lines: [...run.lines.slice(0, step.at), ways[way].line] }), d.Title);
  });
  return menus.length > 0 && element("p", { class: "bar decisions" }, element("b", {}, `Step ${run.steps.length} with`), menus);
}

function configOf(run, actor) {
  const { members } = run.setting, { name, machine, free, ranked } = members[actor], { choice, rank } = run.configs[actor], { m } = run.start.nodes[actor];
  const label = ({ Name, Path }) => machine.Slots.filter(slot => slot.Config && slot.Name === Name).length > 1 ? Path : Name;
  const menus = free.map(({ slot, values }, i) => {
    const about = machine.Slots[slot], stride = free.slice(i + 1).reduce((product, later) => product * later.values.length, 1), now = values.indexOf(m[slot]);
    return menu(`${name}.${about.Path}`, label(about), values.map(value => engine.format(run.setting, about.Type, value)), now,
      to => alter(run, { configs: run.configs.with(actor, { rank, choice: choice + (to - now) * stride }) }), about.Title);
  });
  const swap = to => alter(run, { configs: run.configs.map(c => ({ ...c, rank: c.rank === rank ? to : c.rank === to ? rank : c.rank })) });
  return [menus, ranked.length > 0 && members.length > 1 && menu(name + ".rank", machine.Slots[ranked[0]].Name, members.map((_, i) => placeAmong(i, members.length - 1)), rank, swap)];
}

const stateOf = (machine, node, part) => (part.Exists < 0 || node.m[part.Exists]) && machine.States[node.m[part.State]];

function actorCard(run, actor, next) {
  const { setting } = run, { name, group, machine } = setting.members[actor], node = run.state.nodes[actor], start = run.start.nodes[actor];
  const own = next.filter(step => step.actor === actor), last = run.steps.at(-1), several = machine.Parts.length > 1;
  const take = (step, text, attributes) => control(step.head, text + (step.collide ? ", same identifier" : ""),
    !step.late && (() => alter(run, { lines: [...run.lines, ...engine.waiting(step.wait), step.line] })), { "aria-label": step.head, ...attributes });
  const inputs = group.Inputs.flatMap((number, i) => {
    const { Name, Title, Line, Counted } = machine.Inputs[number], steps = own.filter(step => step.input === i), limit = group.Limits[i];
    const why = limit && node.given[i] >= limit ? "The world allows no more of these" : !limit && Counted && node.calls >= setting.calls ? "It has used its calls: raise “Calls each”" : "No rule handles this now";
    return steps.length ? steps.map(step => take(step, Name, { title: Title })) : group.Inputs.length > 12 ? [] : control(`${name} ${Line}`, Name, null, { title: why });
  });
  const timers = part => own.filter(step => machine.Timers[step.timer]?.Part === part).map(step => {
    const { Name, Title } = machine.Timers[step.timer];
    return take(step, `expire ${Name}${step.key ? `[${setting.members[step.key - 1].name}]` : ""}${step.wait ? " in " + engine.duration(step.wait) : ""}`,
      { class: "timer", title: step.late ? "Something else is due first" : Title });
  });
  const values = part => {
    const changed = machine.Slots.flatMap(({ Name, Type, Part = 0 }, i) =>
      Name && Part === part && String(node.m[i]) !== String(start.m[i]) ? `${Name} = ${engine.format(setting, Type, node.m[i])}` : []);
    return changed.length > 0 && element("p", { class: "values" }, changed.join(", "));
  };
  const where = state => [element("b", { class: "state-name" }, state.Name), element("span", { class: "aside" }, state.Title)];
  // Of many machines, those that are as they began share one line.
  const idle = i => machine.Parts.length > 3 && node.m[machine.Parts[i].State] === start.m[machine.Parts[i].State] && !timers(i).length && !values(i);
  const parts = machine.Parts.map((part, i) => stateOf(machine, node, part) && !idle(i) && element("div", { class: "part" },
    element("p", { class: "bar" }, element("span", { class: "name", title: part.Title }, part.Name), where(stateOf(machine, node, part)), timers(i)), values(i)));
  const resting = machine.Parts.filter((part, i) => stateOf(machine, node, part) && idle(i)).map(part => part.Name);
  const packets = setting.members.flatMap((sender, from) => run.state.links[from * setting.members.length + actor].map(({ message, fields }, slot) => {
    const { Name, Fields } = engine.table.Messages[message];
    const title = Fields.flatMap((field, i) => fields[i] ? `${field.Name} = ${engine.format(setting, field.Type, fields[i])}` : []).join(", ");
    return element("p", { class: "bar packet" }, element("span", { title }, element("b", {}, Name), ` on its way from ${sender.name}`),
      own.filter(step => step.from === from && step.slot === slot).map(step => take(step, { deliver: "Deliver", duplicate: "Deliver a copy", lose: "Drop" }[step.fate])));
  }));
  const buttons = [...inputs, ...several ? [] : timers(0)];
  return element("div", { class: "card actor" + (last?.actor === actor ? " acting" : ""), role: "group", "aria-label": name },
    element("p", { class: "bar" }, element("b", {}, name), several ? element("span") : where(stateOf(machine, node, machine.Parts[0])), configOf(run, actor)),
    buttons.length > 0 && element("p", { class: "bar" }, buttons), last?.actor === actor && decisionsOf(run, last), packets, several ? parts : values(0),
    resting.length > 0 && element("p", { class: "values part" }, "Idle: " + resting.join(", ")));
}

// firedBy returns the rules that a step took, as a failure's frame has them.
function firedBy(run, step) {
  const { Parts, States, Clauses } = run.setting.members[step.actor].machine;
  return step.fired.map(f => ({ Machine: Parts[f.part].Name, Rule: f.rule, Clause: Clauses[f.rule], Arms: f.arms.join("; "), From: States[f.from].Name, To: States[f.to].Name }));
}

function logOf(run) {
  return element("ol", { class: "log" }, run.steps.map((step, i) => {
    const { machine } = run.setting.members[step.actor], fired = firedBy(run, step), moves = fired.filter(f => f.From !== f.To).map(f => `${f.From} → ${f.To}`);
    const change = step.fate === "lose" ? "" : moves.length ? ": " + moves.join(", ") : fired.length ? ": stays in " + [...new Set(fired.map(f => f.To))].join(", ")
      : machine.Parts.length > 1 ? ": ignored" : ": ignored in " + stateOf(machine, step.before.nodes[step.actor], machine.Parts[0]).Name;
    const given = step.decisions.filter(d => d.options.length > 1 && !d.Choice).map(d => `${d.Name} = ${engine.format(run.setting, d.Type, d.value)}`);
    return element("li", {}, run.setting.delay > 0 && `At ${engine.duration(step.before.now)}, `, step.head + change, citing(fired, true),
      run.broken.filter(p => p.step === i + 1).map(p => element("span", { class: "broke" }, ` ✗ ${p.Name}`)),
      given.length + step.effects.length > 0 && element("span", { class: "did" }, [...given, ...step.effects].join(", ")));
  }));
}

function showTry(view, parts) {
  const run = engine.replay(parts), next = offers(run), { members } = run.setting, last = run.steps.at(-1);
  if (!view.firstChild) view.append(element("div"), element("div"), element("div", { role: "status", class: "pinned" }));
  const focused = view.contains(document.activeElement) && document.activeElement.dataset.key, [top, middle, bottom] = view.children;
  top.replaceChildren(...toolbar(run));
  bottom.replaceChildren(status(run, next));
  middle.replaceChildren(...members.map((_, actor) => actorCard(run, actor, next)), ...(last ? [element("h3", {}, "What happened"), logOf(run)] : []));
  if (focused) ($$("[data-key]", view).find(node => node.dataset.key === focused) || $(".acting button", view) || view).focus({ preventScroll: true });
  const places = members.flatMap(({ name, machine }, i) => machine.Parts.map(part => ({ Actor: name, Machine: part.Name, State: stateOf(machine, run.state.nodes[i], part).Name })));
  stage.follow("new", places, members[last?.actor]?.name, last ? firedBy(run, last) : []);
  $('nav a[href^="#try"]').href = location.hash; // the run survives a visit to another view
}
