// Puts the compiled machines on a network. A setting is {world, members, calls, delay,
// epoch}. A state is {nodes, links, clock, now}, and never changes; the link from
// actor i to actor j is links[i * members.length + j]. Times are in nanoseconds.

const second = 1e9;
const counting = n => Array.from({ length: n }, (_, i) => i);

// populate lists a world's actors, with size of those that are counted.
function populate(world, size) {
  const resized = world.Groups.find(group => group.Count > 0);
  return world.Groups.flatMap((group, index) => {
    const machine = table.Machines[group.Machine], kind = slot => table.Types[machine.Slots[slot].Type].Kind;
    const config = counting(machine.Slots.length).filter(slot => machine.Slots[slot].Config);
    const member = {
      group, index, machine, ranked: config.filter(slot => kind(slot) === "ordered token"),
      free: config.filter(slot => !group.Config[slot] && ["bool", "enumeration"].includes(kind(slot)))
        .map(slot => ({ slot, values: valuesOf(machine.Slots[slot].Type) })),
    };
    return group.Count ? counting(group === resized ? size : group.Count).map(i => ({ ...member, name: group.Name + (i + 1) })) : { ...member, name: group.Name };
  });
}

function valuesOf(type) {
  const { Kind, Names } = table.Types[type];
  return Kind === "bool" ? [0, 1] : Kind === "enumeration" ? Names.map((_, i) => i + 1) : [];
}

// start returns the state in which each actor has a {choice, rank}. The choice counts
// through its free config, the last fastest; the rank orders its own tokens among the others'.
function start(setting, configs) {
  const { members } = setting;
  const nodes = members.map(({ group, machine, free, ranked }, actor) => {
    const given = {}, typeOf = slot => table.Types[machine.Slots[slot].Type];
    for (const [slot, { Value, Groups }] of Object.entries(group.Config)) {
      const named = members.flatMap((other, i) => Groups?.includes(other.index) ? i + 1 : []);
      given[slot] = !named.length ? Value : typeOf(slot).Of ? named : named.at(-1);
    }
    let { choice, rank } = configs[actor];
    for (const { slot, values } of [...free].reverse()) [given[slot], choice] = [values[choice % values.length], Math.floor(choice / values.length)];
    for (const slot of ranked) given[slot] = (rank + 1) * 2 ** (typeOf(slot).Size - 4);
    const node = { machine: group.Machine, self: actor + 1, m: machine.Slots.map(() => 0), calls: 0, draws: 0, given: group.Inputs.map(() => 0), alarms: {} };
    node.m.forEach((_, slot) => node.m[slot] = given[slot] ?? programs[node.machine].initial[slot]?.(still(), node) ?? 0);
    return node;
  });
  return { nodes, links: counting(members.length ** 2).map(() => []), clock: 1, now: 0 };
}

// running lists a node's timers that run, each as {timer, key}.
function running(node) {
  return table.Machines[node.machine].Timers.flatMap(({ Slot, Keyed }, timer) => items(node.m[Slot]).map(key => ({ timer, key: Keyed ? key : 0 })));
}

// actions lists what users, timers and the network can do next, were time no object.
// Of equal packets whose choice makes no difference, it has only the first, unless asked for all.
function actions(setting, state, all) {
  if (!listed.has(state)) listed.set(state, list(setting, state));
  return listed.get(state).filter(action => all || !action.repeats);
}

const listed = new WeakMap();

// heeds reports whether some rule would take an input. Most guards settle that without a decision.
function heeds(setting, state, action) {
  const node = state.nodes[action.actor], x = { hits: [], ask: () => (x.open = true, 0), now: () => (x.open = true, 1), get fields() { return x.open = true, []; } };
  const picked = programs[node.machine].handlers[action.handler].dispatches.some(d => pick(x, node, d) >= 0);
  return x.open ? !!explore(setting, state, action, [], () => true) : picked;
}

function list(setting, state) {
  const found = [], { members } = setting, net = setting.world.Network;
  state.nodes.forEach((node, actor) => {
    const { name, group, machine } = members[actor];
    group.Inputs.forEach((number, input) => {
      const { Line, Handler, Counted } = machine.Inputs[number], limit = group.Limits[input];
      const action = { actor, handler: Handler, input, head: `${name} ${Line}` };
      if (Handler >= 0 && (limit ? node.given[input] < limit : !Counted || node.calls < setting.calls) && heeds(setting, state, action)) found.push(action);
    });
    for (const { timer, key } of running(node)) {
      const { Line, Handler } = machine.Timers[timer];
      found.push({ actor, handler: Handler, timer, key, head: `${name} ${Line}${key ? `[${members[key - 1].name}]` : ""}` });
    }
  });
  for (const fate of ["deliver", net.Duplication && "duplicate", net.Loss && "lose"].filter(Boolean)) {
    state.links.forEach((packets, link) => packets.forEach(({ message, content }, slot) => {
      if (slot > 0 && fate !== "lose" && !net.Reordering) return;
      const repeats = packets.slice(net.Reordering ? 0 : Math.max(slot - 1, 0), slot).some(p => p.content === content);
      const actor = link % members.length, from = (link - actor) / members.length, n = packets.slice(0, slot + 1).filter(p => p.message === message).length;
      const nth = n === 1 ? "" : ` ${n}${(Math.floor(n / 10) % 10 !== 1 && ["th", "st", "nd", "rd"][n % 10]) || "th"}`;
      const head = `${members[actor].name} ${fate === "lose" ? "lose" : "receive"}${nth} ${table.Messages[message].Name} from ${members[from].name}`;
      found.push({ actor, handler: members[actor].machine.Receives[message], link, slot, from, fate, repeats, head: head + (fate === "duplicate" ? ", leaving a duplicate" : "") });
    }));
  }
  return found;
}

// options returns what a check tries for an input's value or a question.
function options({ members }, actor, open) {
  const { group, machine } = members[actor], { Type, Values, Optional } = machine.Opens[open], { Kind } = table.Types[Type];
  const actors = counting(members.length).filter(i => Kind === "opaque" ? i === actor : Kind === "identity" && i !== actor).map(i => i + 1);
  const values = Values || [...valuesOf(Type), ...actors];
  return group.Values[open] || (!values.length || Optional && !values.includes(0) ? [...values, 0] : values);
}

// inUse returns the values of one type that a state holds.
function inUse(state, wanted) {
  const within = (type, value) => !value ? [] : type === wanted ? [value]
    : table.Types[type].Kind === "list" ? value.flatMap(entry => entry.flatMap((field, i) => within(table.Types[type].Of[i], field))) : [];
  const among = (slots, values) => slots.flatMap((slot, i) => slot.Fields ? among(slot.Fields, values[i]) : within(slot.Type, values[i]));
  return [
    ...state.nodes.flatMap(node => among(table.Machines[node.machine].Slots, node.m)),
    ...state.links.flat().flatMap(packet => among(table.Messages[packet.message].Fields, packet.fields)),
  ];
}

// hostOf returns what the actor of a step asks of its world. Decide(decision, index) settles what is open.
function hostOf(setting, step, decide) {
  const { members, world, delay } = setting, { actor, before, after, decisions } = step, node = after.nodes[actor], { group, machine } = members[actor];
  const reading = Math.floor((setting.epoch + before.now) / second) + 1;
  const settle = decision => {
    decision.value = decide(decision, decisions.length) ?? decision.options[0];
    decisions.push(decision);
    return decision.value;
  };
  return {
    ask: open => settle({ ...machine.Opens[open], options: options(setting, actor, open) }),
    now: () => after.clock = settle({ Name: "now", Path: "now", Type: 0, clock: true, options: delay ? [reading] : [before.clock, before.clock + 1] }),
    draw(slot) {
      const { Type } = machine.Slots[slot], { Kind, Size } = table.Types[Type];
      if (Kind === "token") {
        step.drew = true;
        if (node.draws === Math.floor(table.MaxDraws / members.length)) step.exhausted = true;
        return 2 * (node.draws++ * members.length + actor + 1) + (step.collide ? 1 : 0);
      }
      // An ordered token falls in the middle of a gap between those in use, or where tokens collide, on one.
      const used = [...new Set([...inUse(before, Type), ...decisions.filter(d => d.used && d.Type === Type).map(d => d.value)])].sort((a, b) => a - b);
      const gaps = [...used, 2 ** Size + 1].flatMap((above, i) => above - (used[i - 1] || 0) > 1 ? Math.floor(((used[i - 1] || 0) + above) / 2) : []);
      if (gaps.length <= used.length) step.exhausted = true;
      return settle({ ...machine.Slots[slot], used, options: world.Network.Collision || !gaps.length ? [...gaps, ...used] : gaps });
    },
    send(message, to, draft) {
      const fields = table.Messages[message].Fields.map((_, i) => draft[i] || 0);
      const packet = { message, fields, content: JSON.stringify([message, fields]), due: before.now + delay };
      members.forEach((other, i) => {
        const link = actor * members.length + i, meant = to ? to === i + 1 : i !== actor || world.Network.Echo;
        if (meant && message in other.machine.Receives && (i === actor || group.Hears[other.index])) after.links[link] = [...after.links[link], packet];
      });
    },
    // A timer with no duration may expire at any time up to its maximum.
    time(timer, key, least, most, since) {
      if (!delay) return;
      const passed = since ? (reading - since) * second : 0, own = group.Durations[timer];
      const [from, until] = least === undefined ? [own, own || machine.Timers[timer].Maximum || Infinity] : [least, Math.max(least, most)].map(d => Math.max(d - passed, 0));
      node.alarms = { ...node.alarms, [[timer, key]]: { from: before.now + from, until: before.now + until } };
    },
  };
}

// apply takes an action, and returns it with all that came of it.
function apply(setting, before, action, decide) {
  const { actor, link, slot, fate, input, timer, key } = action, { group, machine } = setting.members[actor];
  const after = { ...before, nodes: [...before.nodes], links: [...before.links] }, head = action.head + (action.collide ? ", colliding" : "");
  const step = { ...action, action, line: head, head, before, after, decisions: [], fired: [], hits: [], effects: [] };
  if (fate && fate !== "duplicate") after.links[link] = before.links[link].filter((_, i) => i !== slot);
  if (fate === "lose" || action.handler < 0) return step;
  const old = before.nodes[actor], node = after.nodes[actor] = { ...old, m: [...old.m] }, host = hostOf(setting, step, decide);
  const x = new Execution(node, old, host), given = machine.Inputs?.[group.Inputs[input]];
  if (timer >= 0) x.stop(timer, key);
  x.handle(action.handler, fate ? action.from + 1 : key || 0, fate ? before.links[link][slot].fields : given?.Opens.map(host.ask));
  if (given && group.Limits[input]) node.given = node.given.map((n, i) => i === input ? n + 1 : n);
  else if (given?.Counted) node.calls++;
  if (step.decisions.length) step.line += ": " + step.decisions.map(d => d.value).join(" ");
  return Object.assign(step, { fired: x.fired, hits: x.hits, effects: x.effects });
}

// possible is false for an input that is ignored, and when the tokens run out.
const possible = step => !step.exhausted && (step.fired.length > 0 || step.input === undefined);

// explore shows visit each step that an action can be, once its first decisions have
// some values, until visit returns true. It returns that step.
function explore(setting, state, action, values, visit) {
  const search = (step, settled) => {
    const open = step.decisions[settled];
    if (!open) return possible(step) && visit(step) ? step : undefined;
    const earlier = step.decisions.slice(0, settled).map(d => d.value);
    for (const value of open.options) {
      const found = search(value === open.value ? step : taking([...earlier, value]), settled + 1);
      if (found) return found;
    }
  };
  const taking = values => apply(setting, state, action, (_, i) => values[i]);
  return search(taking(values), values.length);
}

// revise returns a step with another value for one decision, and the later ones as they
// were if that can be. It returns nothing if the event cannot go that way.
function revise(setting, step, index, value) {
  const values = [...step.decisions.slice(0, index).map(d => d.value), value];
  const kept = apply(setting, step.before, step.action, (d, i) => values[i] ?? d.options.find(v => v === step.decisions.find(old => old.Path === d.Path)?.value));
  return possible(kept) ? kept : explore(setting, step.before, step.action, values, () => true);
}

// hits lists the always properties that a state breaks, and the sometimes properties that it bears out.
function hits(state) {
  const x = still();
  conditions(x, state.nodes);
  return x.hits;
}

// stuck lists the properties that fail because the run can end in a state: a
// deadlock, or a goal that is not met when only quiet actions are left.
function stuck(setting, state) {
  const left = actions(setting, state);
  const resting = setting.members.every(({ machine }, i) => machine.Parts.every(part => machine.States[state.nodes[i].m[part.State]].Final));
  const quiet = (p, a) => a.fate === "duplicate" || a.fate === "lose" && p.QuietLoss || p.Quiet[state.nodes[a.actor].machine].includes(a.handler);
  return table.Properties.flatMap((p, i) =>
    p.Kind === "deadlock" && !left.length && !resting || p.Kind === "eventually" && left.every(a => quiet(p, a)) && !goals[i](still(), state.nodes) ? [i] : []);
}
