package engine

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// driver walks the script, and words each state as describeGo does.
const driver = `
let setting, state, last;
function begin(name, size, calls, choices) {
  const world = engine.table.Worlds.find(w => w.Name === name);
  setting = { world, calls, layout: world.Layouts.find(l => l.Size === size) };
  state = engine.start(setting, choices);
  last = { rule: -1, hits: [] };
}
let next;
function describe() {
  next = engine.steps(setting, state);
  const mask = hits => engine.table.Properties.map((_, i) => hits.includes(i) ? 1 : 0).join("");
  return [
    ...state.nodes.map(n => [n.state, n.calls, n.draws, ...n.timers,
      ...engine.table.Machines[n.machine].Vars.map((v, i) => engine.format(setting, v.Type, n.vars[i]))].join(" ")),
    ...state.links.map(link => link.map(p => p.message + JSON.stringify(p.fields)).join(" ")),
    [last.rule, mask(last.hits), mask(engine.hits(state)), mask(engine.stuck(setting, state))].join(" "),
    ...next.map(step => step.line),
  ].join("\n");
}
function take(i) { last = next[i]; state = last.after; }
`

func describeGo(w *world.World, s *world.State, last world.Step, next []world.Step) string {
	var lines []string
	for _, n := range s.Nodes {
		line := fmt.Sprint(n.State().Index, n.Calls, n.Draws)
		for _, timer := range n.Machine.Timers {
			line += fmt.Sprint(" ", n.Running(timer))
		}
		for i, v := range n.Machine.Vars {
			line += " " + w.Format(v.Type, n.Vars[i])
		}
		lines = append(lines, line)
	}
	for _, link := range s.Links {
		var packets []string
		for _, p := range link {
			fields := []json.RawMessage{}
			for i, f := range p.Message.Fields {
				fields = append(fields, constant(f.Type, p.Fields[i]))
			}
			packets = append(packets, fmt.Sprint(p.Message.Index, literal(fields)))
		}
		lines = append(lines, strings.Join(packets, " "))
	}
	mask := func(hits uint64) (text string) {
		for i := range w.Table.Properties {
			text += fmt.Sprint(hits >> i & 1)
		}
		return text
	}
	rule := -1
	if last.Rule != nil {
		rule = last.Rule.Index
	}
	var stuck uint64
	for _, p := range w.Properties {
		if p.Kind == model.NoDeadlock && w.Deadlocked(s) || p.Kind == model.Eventually && search.Refutes(&world.Trace{World: w, Start: s}, p) {
			stuck |= 1 << p.Index
		}
	}
	lines = append(lines, fmt.Sprintf("%d %s %s %s", rule, mask(last.Hits), mask(w.Hits(s)), mask(stuck)))
	for _, step := range next {
		lines = append(lines, scenario.Line(w, step))
	}
	return strings.Join(lines, "\n")
}

// walker takes the same random steps in a script and in package world.
type walker struct {
	*testing.T
	vm     *goja.Runtime
	random *rand.Rand
	fired  map[*model.Rule]int
}

func newWalker(t *testing.T, script string) *walker {
	w := &walker{t, goja.New(), rand.New(rand.NewPCG(1, 2)), map[*model.Rule]int{}}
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

// walk returns the first difference, or "".
func (k *walker) walk(w *world.World, length int) string {
	choice := make([]int, len(w.Members))
	for i := range choice {
		choice[i] = k.random.IntN(64)
	}
	trace, last := &world.Trace{World: w, Start: w.Initial(choice...)}, world.Step{}
	k.run("begin(%q, %d, %d, %s)", w.Spec.Name, Size(w), w.Calls, literal(Choices(trace)))
	for {
		next := w.Steps(trace.End())
		if got, want := k.run("describe()"), describeGo(w, trace.End(), last, next); got != want {
			return fmt.Sprintf("in %s, after\n%s\nthe script has\n%s\n\nand Go has\n%s", w.Spec.Name, strings.Join(trace.Lines(), "\n"), got, want)
		}
		if len(next) == 0 || len(trace.Steps) == length {
			return ""
		}
		// Take a rule that has not fired if there is one, and else mostly deliver, so that calls get far.
		i := slices.IndexFunc(next, func(s world.Step) bool { return s.Rule != nil && k.fired[s.Rule] == 0 })
		for tries := 0; i < 0; tries++ {
			if i = k.random.IntN(len(next)); tries < 2 && (next[i].Trigger.Kind != model.Receive || next[i].Fate != world.Deliver) {
				i = -1
			}
		}
		k.run("take(%d)", i)
		last, trace.Steps = next[i], append(trace.Steps, next[i])
		k.fired[last.Rule]++
	}
}

// compare walks each world at its own size and at 3, and returns the first difference.
func (k *walker) compare(t *model.Table, walks int) string {
	for i := range walks {
		spec := t.Worlds[i%len(t.Worlds)]
		opt := world.Options{InFlight: 1000, Calls: spec.Calls + k.random.IntN(2)}
		if counted(spec) != nil && k.random.IntN(2) == 0 {
			opt.UEs = 3
		}
		w, err := world.New(t, spec, opt)
		if err != nil {
			k.Fatal(err)
		}
		if difference := k.walk(w, 40); difference != "" {
			return difference
		}
	}
	return ""
}

func TestTheScriptAgreesWithTheGoEngine(t *testing.T) {
	for _, name := range append(tablefile.Builtin(), testenv.Auction(t)) {
		tbl := testenv.Table(t, name)
		t.Run(tbl.Name, func(t *testing.T) {
			t.Parallel()
			k := newWalker(t, Compile(tbl, 3))
			// Go on until every rule has been compared.
			for round := 0; ; round++ {
				if difference := k.compare(tbl, 15); difference != "" {
					t.Fatal(difference)
				}
				var missed []string
				for _, m := range tbl.Machines {
					for _, r := range m.Rules {
						if k.fired[r] == 0 {
							missed = append(missed, r.Cite())
						}
					}
				}
				if missed == nil {
					return
				} else if round == 20 {
					t.Fatalf("no walk fired %q", missed)
				}
			}
		})
	}
}

func TestAPlantedFaultIsNoticed(t *testing.T) {
	tbl := testenv.Table(t, "mcvideo-broadcast")
	for right, wrong := range map[string]string{
		"a.timers[2] = true;": "", "host.hit(4);": ";", "(x & y & 1) === 1": "false", `|| action.fate === "duplicate"`: "",
	} {
		script := Compile(tbl, 3)
		if !strings.Contains(script, right) {
			t.Fatalf("the script has no %q", right)
		}
		if newWalker(t, strings.ReplaceAll(script, right, wrong)).compare(tbl, 200) == "" {
			t.Errorf("replacing %q went unnoticed", right)
		}
	}
}
