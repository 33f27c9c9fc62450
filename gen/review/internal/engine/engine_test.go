package engine

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// driver walks the script with time left out, and words each state as describeGo does.
const driver = `
let setting, state, last, kept;
function begin(address, slots) {
  ({ setting, state } = engine.replay(address));
  setting.delay = 0;
  last = { fired: [], hits: [] };
  kept = slots;
}
function describe() {
  const mask = hits => engine.table.Properties.map((_, i) => hits.includes(i) ? 1 : 0).join("");
  const value = (slot, v) => slot.Fields ? slot.Fields.map((_, i) => v[i] || 0) : v;
  return [
    ...state.nodes.map(n => [n.calls, n.draws, JSON.stringify(kept[n.machine].map(i => value(engine.table.Machines[n.machine].Slots[i], n.m[i])))].join(" ")),
    ...state.links.flatMap((link, i) => link.map(p => i + " " + p.content)),
    ...last.fired.map(f => [f.rule, f.from, f.to, ...f.arms].join(" ")),
    [mask(last.hits), mask(engine.hits(state)), mask(engine.stuck(setting, state))].join(" "),
    ...engine.actions(setting, state).map(action => action.head),
  ].join("\n");
}
function ways(index) {
  const lines = [];
  engine.explore(setting, state, engine.actions(setting, state)[index], [], step => !lines.push(step.line));
  return lines.join("\n");
}
function take(line) {
  last = engine.stepOf(setting, state, line);
  state = last?.after;
  return last ? describe() : "no such step";
}
`

// held returns a value among some words as the script holds it.
func held(t model.Type, words []model.Value, head, cells int) json.RawMessage {
	if t.Kind == model.List && words[head] > 0 {
		return json.RawMessage(literal(interp.Entries(t, words, head, cells)))
	}
	return constant(t.Head(), words[head])
}

func heldFields(msg *model.Message, words []model.Value) string {
	fields := []json.RawMessage{}
	for _, f := range msg.Fields {
		fields = append(fields, held(f.Type, words, f.Index, f.Cells))
	}
	return literal(fields)
}

func describeGo(w *world.World, s *world.State, last world.Step) string {
	var lines []string
	for _, n := range s.Nodes {
		var values []string
		for _, slot := range n.Slots {
			if !slot.Scratch && slot.Role == core.Draft {
				values = append(values, heldFields(slot.Message, n.Vars[slot.Word:]))
			} else if !slot.Scratch {
				values = append(values, string(held(slot.Type, n.Vars, slot.Word, slot.Cells)))
			}
		}
		lines = append(lines, fmt.Sprintf("%d %d [%s]", n.Calls, n.Draws, strings.Join(values, ",")))
	}
	for i, link := range s.Links {
		for _, p := range link {
			lines = append(lines, fmt.Sprintf("%d [%d,%s]", w.Links[i].From*len(w.Members)+w.Links[i].To, p.Message.Index, heldFields(p.Message, p.Fields)))
		}
	}
	for _, f := range last.Fired {
		line := fmt.Sprint(f.Rule.Index, f.From.Index, f.To.Index)
		for _, a := range f.Arms {
			line += " " + strings.TrimPrefix(a.Label, "step ")
		}
		lines = append(lines, line)
	}
	mask := func(hits uint64) (text string) {
		for i := range w.Table.Properties {
			text += fmt.Sprint(hits >> i & 1)
		}
		return text
	}
	var stuck uint64
	for _, p := range w.Properties {
		if p.Kind == model.NoDeadlock && w.Deadlocked(s) || p.Kind == model.Eventually && search.Refutes(&world.Trace{World: w, Start: s}, p) {
			stuck |= 1 << p.Index
		}
	}
	lines = append(lines, mask(last.Hits)+" "+mask(w.Hits(s))+" "+mask(stuck))
	for _, a := range w.Actions(s) {
		step := world.Step{Action: a, Before: s}
		if a.Trigger.Kind == model.Receive {
			step.Packet = s.Links[a.Link][a.Slot]
		}
		lines = append(lines, stepLine(w, step))
	}
	return strings.Join(lines, "\n")
}

// walker takes the same random steps in a script and in package world.
type walker struct {
	*testing.T
	vm     *goja.Runtime
	random *rand.Rand
	rules  map[*model.Rule]bool // those that have been compared
	arms   map[*model.Arm]bool
}

func newWalker(t *testing.T, script string) *walker {
	w := &walker{t, goja.New(), rand.New(rand.NewPCG(1, 2)), map[*model.Rule]bool{}, map[*model.Arm]bool{}}
	w.run("%s", script+driver)
	return w
}

func (k *walker) run(format string, args ...any) string {
	k.Helper()
	value, err := k.vm.RunString(fmt.Sprintf(format, args...))
	if err != nil {
		k.Fatal(err)
	}
	return value.String()
}

func (k *walker) isNew(s world.Step) bool {
	return slices.ContainsFunc(s.Fired, func(f interp.Firing) bool {
		return !k.rules[f.Rule] || slices.ContainsFunc(f.Arms, func(a *model.Arm) bool { return !k.arms[a] })
	})
}

// choose takes a rule or a branch that has not fired if it meets one, and else mostly
// delivers, so that calls get far. It returns the index of the action too.
func (k *walker) choose(w *world.World, s *world.State) (index int, chosen world.Step) {
	index, best := -1, -1.0
	for i, a := range w.Actions(s) {
		a.Collide = w.Spec.Network.Collision && k.random.IntN(2) == 0
		step := w.Decide(s, a, func(d world.Decision) model.Value { return d.Options[k.random.IntN(len(d.Options))] })
		step.Collide = step.Collide && w.CanCollide(step.Reaction)
		score := k.random.Float64()
		if k.isNew(step) {
			score += 2
		} else if a.Trigger.Kind == model.Receive && a.Fate == world.Deliver {
			score += 0.3
		}
		if score > best && !step.Blocked && (step.Rule != nil || a.Trigger.Kind != model.User) {
			index, chosen, best = i, step, score
		}
	}
	return index, chosen
}

// scout returns a random run that ends with the last thing new to the walker, or is short.
// The script is slow to test, so only these are played in it.
func (k *walker) scout(w *world.World, least int) (trace *world.Trace, indexes []int) {
	trace = &world.Trace{World: w}
	seen := 0
	for s := range w.Initials {
		if seen++; k.random.IntN(seen) == 0 {
			trace.Start = s
		}
		if seen == 50 {
			break
		}
	}
	for len(trace.Steps) < 40 {
		index, step := k.choose(w, trace.End())
		if index < 0 {
			break
		}
		if trace.Steps, indexes = append(trace.Steps, step), append(indexes, index); k.isNew(step) {
			least = max(least, len(trace.Steps))
		}
		for _, f := range step.Fired {
			k.rules[f.Rule] = true
			for _, a := range f.Arms {
				k.arms[a] = true
			}
		}
	}
	trace.Steps = trace.Steps[:min(least, len(trace.Steps))]
	return trace, indexes
}

// walk returns the first difference, or "".
func (k *walker) walk(w *world.World, least int) string {
	trace, indexes := k.scout(w, least)
	if len(trace.Steps) == 0 && least == 0 {
		return ""
	}
	var kept [][]int
	for _, p := range w.Core.Programs {
		slots := []int{}
		for i, slot := range p.Slots {
			if !slot.Scratch {
				slots = append(slots, i)
			}
		}
		kept = append(kept, slots)
	}
	got, want := k.run("begin(%s, %s); describe()", literal(Address(trace)[:4]), literal(kept)), describeGo(w, trace.Start, world.Step{})
	taken := 0
	for ; taken < len(trace.Steps) && got == want; taken++ {
		step := trace.Steps[taken]
		if len(step.Decisions) > 0 && len(step.Decisions) <= 5 {
			var lines []string
			for _, way := range w.Outcomes(step.Before, w.Actions(step.Before)[indexes[taken]]) {
				if !way.Collide {
					lines = append(lines, stepLine(w, way))
				}
			}
			got, want = k.run("ways(%d)", indexes[taken]), strings.Join(lines, "\n")
		}
		if got == want {
			got, want = k.run("take(%s)", literal(stepLine(w, step))), describeGo(w, step.After, step)
		}
	}
	if trace.Steps = trace.Steps[:taken]; got != want {
		return fmt.Sprintf("in %s, at the end of\n%s\nthe script has\n%s\n\nand Go has\n%s", w.Spec.Name, strings.Join(trace.Lines(), "\n"), got, want)
	}
	return ""
}

// opened returns a table with some more worlds, if its own may leave rules out. In them,
// every input and answer is allowed, and the config is drawn.
func opened(t *model.Table) *model.Table {
	wider, random := *t, rand.New(rand.NewPCG(3, 4))
	for i := 0; i < 4 && t.Pooled; i++ {
		spec := &model.World{Decl: model.Decl{Name: fmt.Sprint("open", i)}, Calls: 2, Network: model.Network{Loss: i > 1, Collision: i > 2}}
		for j := range 3 {
			m := t.Machines[j%len(t.Machines)]
			g := &model.Group{Decl: model.Decl{Name: fmt.Sprint("actor", j)}, Machine: m, Inputs: m.Offered(), Config: map[*model.Var]model.Setting{}}
			for _, v := range m.VarsOf(model.Config) {
				if v.Type.Kind == model.Bool {
					g.Config[v] = model.Setting{Value: model.Truth(random.IntN(3) > 0)}
				}
			}
			spec.Groups = append(spec.Groups, g)
		}
		wider.Worlds = append(slices.Clip(wider.Worlds), spec)
	}
	return &wider
}

// worldsOf returns each world with its own size or 3, and no bound on links.
func (k *walker) worldsOf(t *model.Table) (worlds []*world.World) {
	for i, spec := range t.Worlds {
		opt := world.Options{InFlight: 1000, Calls: spec.Calls + i%2}
		if worlds = append(worlds, testenv.Must(world.New(t, spec, opt))); counted(spec) != nil && !t.Pooled {
			opt.UEs, opt.Calls = 3, spec.Calls+1
			worlds = append(worlds, testenv.Must(world.New(t, spec, opt)))
		}
	}
	return worlds
}

// A table whose worlds each fire every rule, and the depot, are compared until all have.
// The large ones get a sample, unless SHALL_LONG is set.
func TestTheScriptAgreesWithTheGoEngine(t *testing.T) {
	for _, name := range append(tablefile.Builtin(), testenv.Auction(t), testenv.Depot(t)) {
		tbl := opened(testenv.Table(t, name))
		t.Run(tbl.Name, func(t *testing.T) {
			t.Parallel()
			k := newWalker(t, Compile(tbl))
			worlds, rules := k.worldsOf(tbl), 0
			for _, m := range tbl.Machines {
				rules += len(m.Rules)
			}
			walks, enough := 400, rules
			if tbl.Pooled && tbl.Name != "depot" {
				if enough = rules / 2; !testenv.Long() {
					walks, enough = 2, 2
				}
			}
			slices.Reverse(worlds) // the widest first
			for i := 0; i < walks && (i < len(worlds) || len(k.rules) < rules); i++ {
				least := 0
				if i < 2 {
					least = 15
				}
				if difference := k.walk(worlds[i%len(worlds)], least); difference != "" {
					t.Fatal(difference)
				}
			}
			if t.Logf("%d of %d rules and %d branches", len(k.rules), rules, len(k.arms)); len(k.rules) < enough {
				t.Error("too few were compared")
			}
		})
	}
}

func TestAPlantedFaultIsNoticed(t *testing.T) {
	for name, faults := range map[string]map[string]string{
		"mcvideo-broadcast": {"x.start(2, 0);": "", "x.hits.push(4);": ";", "(a & b & 1) === 1": "false", ` && fate !== "duplicate"`: ""},
		testenv.Depot(t):    {"[...gaps, ...used]": "gaps", "if (afresh) this": "if (false) this", "entries.splice(at, 0, entry);": ""},
	} {
		tbl := opened(testenv.Table(t, name))
		script := Compile(tbl)
		for right, wrong := range faults {
			if !strings.Contains(script, right) {
				t.Fatalf("the script has no %q", right)
			}
			k := newWalker(t, strings.ReplaceAll(script, right, wrong))
			worlds := k.worldsOf(tbl)
			if slices.Reverse(worlds); !slices.ContainsFunc(slices.Repeat(worlds, 20), func(w *world.World) bool { return k.walk(w, 15) != "" }) {
				t.Errorf("replacing %q went unnoticed", right)
			}
		}
	}
}
