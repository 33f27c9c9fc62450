// A whole run: its time, its address in the page, and its scenario.

// horizon is how long a timed state can wait before a timer or a message is overdue.
// Where messages get lost, one that is overdue can only be lost.
function horizon(setting, state) {
  const timers = state.nodes.flatMap(node => running(node).map(({ timer, key }) => node.alarms[[timer, key]].until));
  return Math.min(...timers, ...(setting.world.Network.Loss ? [] : state.links.flat().map(packet => packet.due))) - state.now;
}

// waitFor returns how long it is until an action can happen: Infinity if it is too late.
function waitFor(setting, state, { actor, timer, key, link, slot, fate }) {
  if (!setting.delay) return 0;
  if (timer >= 0) return Math.max(state.nodes[actor].alarms[[timer, key]].from - state.now, 0);
  return fate && fate !== "lose" && state.links[link][slot].due < state.now ? Infinity : 0;
}

const seconds = time => (time / second).toFixed(9).replace(/\.?0+$/, "") + "s";
const waiting = time => time > 0 ? ["wait " + seconds(time)] : [];
const duration = time => time && Math.abs(time) < second ? time / 1e6 + "ms" : seconds(time);

function settingOf(name, size, calls) {
  const world = table.Worlds.find(w => w.Name === name) || table.Worlds[0];
  const fits = n => n >= 1 && n <= world.Most && populate(world, n).length <= table.MaxActors;
  size = /^\d+$/.test(size) && fits(+size) ? +size : world.Size;
  return { world, size, fits, members: populate(world, size), calls: /^[1-9]\d?$/.test(calls) ? +calls : world.Calls, delay: world.Delay, epoch: 0 };
}

// configsOf reads each actor's CHOICE or CHOICE-RANK. Ranks come out as 0, 1, ..., each once.
function configsOf(members, text) {
  const asked = members.map((_, i) => /^(\d{1,15})(?:-(\d\d?))?$/.exec(text.split(".")[i]) || []);
  const ranks = asked.map((match, i) => +(match[2] ?? i));
  return asked.map((match, i) => ({ choice: +(match[1] ?? 0), rank: ranks.filter((rank, j) => rank < ranks[i] || rank === ranks[i] && j < i).length }));
}

// stepOf returns the step that a line names, if it can happen now. A search may have
// given tokens and an untimed clock other numbers than those offered. With no numbers, it goes the first way.
function stepOf(setting, state, line) {
  const [, head, collide, numbers = ""] = /^(.*?)(, colliding)?(?::((?: -?\d{1,16})+))?$/s.exec(line), values = numbers.split(" ").slice(1).map(Number);
  const action = actions(setting, state, true).find(a => a.head === head);
  if (!action || waitFor(setting, state, action) > 0 || collide && !setting.world.Network.Collision) return;
  if (!numbers) return explore(setting, state, { ...action, collide: !!collide }, [], () => true);
  const allowed = (d, v) => d.options.includes(v) || d.used && v > 0 && v <= 2 ** table.Types[d.Type].Size || d.clock && !setting.delay && v >= state.clock;
  const step = apply(setting, state, { ...action, collide: !!collide }, (d, i) => allowed(d, values[i]) ? values[i] : undefined);
  return possible(step) && step.line === line ? step : undefined;
}

// replay takes as many of an address's lines as its setting allows. Go's Address writes one.
function replay([name, size, calls, configs = "", ...lines]) {
  const setting = settingOf(name, size, calls), run = { setting, configs: configsOf(setting.members, configs), steps: [], lines: [] }, hit = new Map();
  const note = properties => properties.forEach(p => p < 0 || hit.has(p) || hit.set(p, run.steps.length));
  run.state = run.start = start(setting, run.configs);
  note(hits(run.state));
  for (const line of lines) {
    const [, verb, length] = /^(wait|clock) (\d{1,7}(?:\.\d+)?)s$/.exec(line) || [], time = Math.round(length * second);
    const step = !verb && stepOf(setting, run.state, line);
    if (verb && !setting.delay) continue;
    if (verb === "clock" && !run.lines.length) setting.epoch = time;
    else if (verb === "wait" && time <= horizon(setting, run.state)) run.state = { ...run.state, now: run.state.now + time };
    else if (!step) {
      run.dropped = lines.length - run.lines.length;
      break;
    } else {
      run.steps.push(Object.assign(step, { at: run.lines.length }));
      run.state = step.after;
      note([...step.hits, ...hits(run.state)]);
    }
    run.lines.push(line);
  }
  note(stuck(setting, run.state));
  run.broken = [...hit].map(([i, step]) => ({ ...table.Properties[i], step })).filter(p => p.Kind !== "sometimes");
  return run;
}

// format words a value of a type, as a scenario does.
function format(setting, type, value) {
  const { Kind, Optional, Names, Of } = table.Types[type];
  if (Kind === "list") return `[${items(value).map(entry => `{${entry.map((field, i) => `${Names[i]}: ${format(setting, Of[i], field)}`).join(", ")}}`).join(", ")}]`;
  if (Of) return `[${items(value).map(member => format(setting, Of[0], member)).join(", ")}]`;
  if (Optional && !value) return "none";
  switch (Kind) {
    case "bool": return String(value !== 0);
    case "token": return String(value & 1 ? 65535 : value / 2 - 1);
    case "ordered token": case "time": return String(value - 1);
    case "duration": return duration(value);
    case "identity": return setting.members[value - 1].name;
    case "opaque": return "made by " + setting.members[value - 1].name;
    case "text": return table.Texts[value - 1];
    case "enumeration": return Names[value - 1];
  }
  return String(value);
}

// scenarioOf writes a run as a file for "shall sim". JSON is YAML too.
function scenarioOf(run) {
  const { setting } = run, { world, members, delay, epoch } = setting, quote = JSON.stringify;
  const mapping = values => `{${[...new Set(values.map(v => v.Path))].map(path => {
    const words = values.filter(v => v.Path === path).map(v => format(setting, v.Type, v.value));
    return `${quote(path)}: ${quote(words.length > 1 ? words : words[0])}`.replace(/: "(true|false|-?\d+)"$/, ": $1");
  }).join(", ")}}`;
  const config = members.flatMap(({ name, machine, free, ranked }, i) => {
    const values = [...free.map(f => f.slot), ...ranked].map(slot => ({ ...machine.Slots[slot], value: run.start.nodes[i].m[slot] }));
    return values.length ? `  ${quote(name)}: ${mapping(values)}` : [];
  });
  const steps = run.lines.flatMap((line, i) => {
    const step = run.steps.find(step => step.at === i);
    return step ? quote(step.head) + (step.decisions.length ? ": " + mapping(step.decisions) : "") : line.startsWith("wait") ? line : [];
  });
  return [
    table.Header, `format: ${table.Format}`, "title: A run from the review page", `table: ${quote(table.Name)}`, `world: ${quote(world.Name)}`,
    setting.size > 0 && `ues: ${setting.size}`, `calls: ${setting.calls}`, delay > 0 && `delay: ${seconds(delay)}`, epoch > 0 && `clock: ${seconds(epoch).slice(0, -1)}`,
    config.length > 0 && ["config:", ...config], "manual: true", "steps:", steps.map(line => "  - " + line),
    `  - expect: {broken: ${run.broken.length ? quote(run.broken.map(p => p.Name)) : "none"}}`,
  ].flat().filter(Boolean).join("\n") + "\n";
}
