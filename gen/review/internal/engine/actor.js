// Runs one event through a compiled program. A node is {machine, self, m, ...}, and m
// has a value for each slot. 0 is absent, false and empty in every type. A collection
// is an array of members, a list an array of entries, and an entry or a message an
// array of fields. No array but m ever changes.

const items = value => Array.isArray(value) ? value : value ? [value] : [];
const packed = array => array.length ? array : 0;
const keys = collection => items(collection).map(item => Array.isArray(item) ? item[0] : item);

const alike = (a, b) => a === b || typeof a === "object" && String(a) === String(b);
const equal = (a, b) => a !== 0 && a === b;
const equalTokens = (a, b) => equal(a, b) || (a & b & 1) === 1;

const position = (collection, key, same) => keys(collection).findIndex(other => same(other, key)) + 1;

function without(collection, key, same) {
  const at = position(collection, key, same);
  return packed(items(collection).filter((_, i) => i + 1 !== at));
}

function withMember(collection, member, sorted) {
  if (!member || items(collection).includes(member)) return collection;
  const members = [...items(collection), member];
  return sorted ? members.sort((a, b) => a - b) : members;
}

// withEntry puts an entry in a list, which the field numbered order sorts unless that is -1.
function withEntry(list, entry, same, order, size) {
  const entries = [...items(list)], old = position(list, entry[0], same) - 1;
  if (old >= 0 && entries[old][order] === entry[order]) return entries.map((e, i) => i === old ? entry : e);
  if (old >= 0) entries.splice(old, 1);
  else if (entries.length === size || !same(entry[0], entry[0])) return list;
  let at = entries.length;
  while (at > 0 && entries[at - 1][order] < entry[order]) at--;
  entries.splice(at, 0, entry);
  return entries;
}

// filled returns a message with some fields, each given as [index, value], set.
function filled(draft, ...fields) {
  const message = [...items(draft)];
  for (const [index, value] of fields) message[index] = value;
  return message;
}

const exists = (node, part) => part.Exists < 0 || node.m[part.Exists] !== 0;

// pick returns the procedure that a dispatch would run, or -1.
function pick(x, node, number) {
  const dispatch = programs[node.machine].dispatches[number];
  return exists(node, table.Machines[node.machine].Parts[dispatch.part]) ? dispatch.pick(x, node) : -1;
}

// still is what a condition on a state sees in place of an event.
const still = () => ({ hits: [], fields: [], ask: () => 0, now: () => 1 });

// Execution is one event under way. It changes its node. The host has ask, now, draw, send and time.
class Execution {
  constructor(node, old, host) {
    Object.assign(this, { node, old, host, program: programs[node.machine], machine: table.Machines[node.machine] });
    Object.assign(this, { scratch: node.m.map(() => 0), answers: [], picked: [], queue: [], posted: 0, fired: [], hits: [], effects: [] });
  }

  handle(number, peer, fields) {
    Object.assign(this, { peer, fields });
    const handler = this.program.handlers[number];
    this.dispatch(handler);
    const handled = this.handled;
    while (this.queue.length) {
      const next = this.queue.shift();
      this.dispatch(next);
      next.after(this, this.node);
    }
    this.handled = handled;
    handler.after(this, this.node);
  }

  dispatch(handler) {
    for (const d of handler.dispatches) this.picked[this.program.dispatches[d].part] = pick(this, this.node, d);
    this.handled = 0;
    handler.before(this, this.node);
    for (const d of handler.dispatches) this.fire(this.program.dispatches[d].part);
  }

  fire(index) {
    const part = this.machine.Parts[index], procedure = this.program.procedures[this.picked[index]], outer = this.firing;
    this.picked[index] = -1;
    if (!procedure || !exists(this.node, part)) return;
    const firing = this.firing = { part: index, rule: procedure.rule, arms: [], from: this.node.m[part.State] };
    this.fired.push(firing);
    this.handled |= 1 << index;
    procedure.run(this, this.node);
    firing.to = this.node.m[part.State];
    this.firing = outer;
  }

  call(procedure) { this.program.procedures[procedure].run(this, this.node); }

  give(dispatch, afresh) {
    const { part } = this.program.dispatches[dispatch];
    if (afresh) this.picked[part] = pick(this, this.node, dispatch);
    this.fire(part);
  }

  post(handler, first) {
    if (++this.posted > table.MaxSignals) this.hits.push(table.Properties.findIndex(p => p.Kind === "settles"));
    else this.queue[first ? "unshift" : "push"](this.program.handlers[handler]);
  }

  arm(label) { this.firing.arms.push(label); }

  ask(open) { return this.answers[open] ??= this.host.ask(open); }

  now() { return this.reading ??= this.host.now(); }

  start(timer, key, least, most, since) {
    const { Slot, Keyed } = this.machine.Timers[timer];
    this.node.m[Slot] = Keyed ? withMember(this.node.m[Slot], key, true) : 1;
    this.host.time(timer, key, least, most, since);
  }

  stop(timer, key) {
    const { Slot } = this.machine.Timers[timer];
    this.node.m[Slot] = key && without(this.node.m[Slot], key, equal);
  }
}
