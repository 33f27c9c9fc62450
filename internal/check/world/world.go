// Package world puts a table's machines on a network. It is the plain, slow
// definition of what can happen there: random runs and scenarios step through
// it, and the exhaustive search is tested against it.
package world

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Options changes a world's bounds. Zero keeps what the table says.
type Options struct {
	UEs        int // the size of the first group of actors that has a count
	Calls      int
	InFlight   int
	Delay      time.Duration
	Properties []*model.Property // those to check; nil for all
}

// World is a table's world with its actors and links laid out.
type World struct {
	Table      *model.Table
	Spec       *model.World
	Members    []*Member
	Links      []Link
	Calls      int
	InFlight   int
	Delay      time.Duration // the longest that a message takes; 0 if the world is untimed
	Properties []*model.Property
	Core       *core.Table // the table, lowered with the checks of Properties
	// Relative is set if the machines read the clock or draw ordered tokens. What an
	// actor can do then depends on more than its Node: see Situation and Normal.
	Relative bool

	routes     map[route][]int
	words      [][]model.Type // by message
	conditions map[*model.Expr]*core.Expr
	settles    uint64 // the bit of the property that a runaway breaks
}

// Member is one actor of a world.
type Member struct {
	Name    string
	Index   int
	Machine *model.Machine
	Program *core.Program
	Group   *model.Group
	Config  map[*model.Var]model.Value // what the world fixes
	Free    []*model.Var               // config that takes each of its values in turn
}

// Link carries one actor's messages to another. There is one wherever the
// second is in range of the first and listens for something that it sends.
type Link struct{ From, To int }

type route struct {
	from    int
	message *model.Message
}

// Named returns a table's world by name.
func Named(t *model.Table, name string, opt Options) (*World, error) {
	spec := model.Find(t.Worlds, name)
	if spec == nil {
		return nil, fmt.Errorf("%s has no world %q%s", t.Name, name, diag.Suggest(name, model.Names(t.Worlds)))
	}
	return New(t, spec, opt)
}

// New lays out a world, which need not be one of the table's own.
func New(t *model.Table, spec *model.World, opt Options) (*World, error) {
	w := &World{Table: t, Spec: spec, Calls: cmp.Or(opt.Calls, spec.Calls), InFlight: cmp.Or(opt.InFlight, spec.InFlight), Properties: opt.Properties}
	w.Delay = cmp.Or(opt.Delay, spec.Delay)
	if w.Properties == nil {
		w.Properties = t.Properties
	}
	w.lower()
	if err := w.populate(opt.UEs); err != nil {
		return nil, err
	}
	for _, m := range w.Members {
		w.configure(m)
	}
	w.connect()
	return w, nil
}

// With returns the world with another delay, which may be none, and other properties.
func (w *World) With(delay time.Duration, properties []*model.Property) *World {
	other := &World{Table: w.Table, Spec: w.Spec, Links: w.Links, Calls: w.Calls, InFlight: w.InFlight, Delay: delay, Properties: properties, routes: w.routes}
	other.lower()
	for _, m := range w.Members {
		twin := *m
		twin.Program = other.Core.Programs[m.Machine.Index]
		other.Members = append(other.Members, &twin)
	}
	return other
}

func (w *World) lower() {
	w.Core, w.conditions = core.Lower(w.Table, w.Properties), map[*model.Expr]*core.Expr{}
	for _, p := range w.Properties {
		for i, c := range p.Conditions {
			w.conditions[c] = w.Core.Conditions[p][i]
		}
		if p.Kind == model.Settles {
			w.settles = 1 << p.Index
		}
	}
	for _, p := range w.Core.Programs {
		p.Walk(
			func(s *core.Stmt) { w.Relative = w.Relative || s.Kind == core.Choose && s.Slot.Type.Relative() },
			func(e *core.Expr) { w.Relative = w.Relative || e.Op == core.Now },
		)
	}
	for _, msg := range w.Table.Messages {
		w.words = append(w.words, model.Words(msg.Fields))
	}
}

// Words returns the type of each of a packet's Fields.
func (w *World) Words(msg *model.Message) []model.Type { return w.words[msg.Index] }

// Duration returns how long a timer lasts here if its step does not say, or 0 if that is unknown.
func (w *World) Duration(t *model.Timer) time.Duration { return cmp.Or(w.Spec.Timers[t], t.Default) }

func (w *World) populate(ues int) error {
	for _, g := range w.Spec.Groups {
		count := g.Count
		if count > 0 && ues > 0 {
			count, ues = ues, 0
		}
		for i := range max(count, 1) {
			m := &Member{Name: g.Name, Index: len(w.Members), Machine: g.Machine, Program: w.Core.Programs[g.Machine.Index], Group: g}
			if count > 0 {
				m.Name += strconv.Itoa(i + 1)
			}
			if len(w.Members) == model.MaxActors {
				return fmt.Errorf("world %s: more than the limit of %d actors", w.Spec.Name, model.MaxActors)
			}
			if w.Member(m.Name) != nil {
				return fmt.Errorf("world %s: two actors are called %s; rename one", w.Spec.Name, m.Name)
			}
			w.Members = append(w.Members, m)
		}
	}
	if ues > 0 && ues != len(w.Members) {
		return fmt.Errorf(`world %s names its %d actors one by one, so their number cannot change; give one of them a "count"`, w.Spec.Name, len(w.Members))
	}
	return nil
}

// Member returns the actor with a name, or nil.
func (w *World) Member(name string) *Member {
	if i := slices.IndexFunc(w.Members, func(m *Member) bool { return m.Name == name }); i >= 0 {
		return w.Members[i]
	}
	return nil
}

func (w *World) configure(m *Member) {
	m.Config = map[*model.Var]model.Value{}
	for _, v := range m.Machine.VarsOf(model.Config) {
		setting, fixed := m.Group.Config[v]
		if !fixed {
			switch v.Type.Kind {
			case model.Bool, model.Enumerated:
				m.Free = append(m.Free, v)
			case model.Ordinal:
				m.Config[v] = ownToken(v, m.Index)
			default:
			}
			continue
		}
		value := setting.Value
		for _, other := range w.Members {
			switch {
			case !slices.Contains(setting.Groups, other.Group):
			case v.Type.Kind == model.Set:
				value = v.Type.With(value, model.ActorID(other.Index))
			default:
				value = model.ActorID(other.Index)
			}
		}
		m.Config[v] = value
	}
}

// Configs returns every configuration that an actor may have. They may be millions: see NthConfig.
func (m *Member) Configs() (configs []map[*model.Var]model.Value) {
	for n := range m.Choices() {
		configs = append(configs, m.NthConfig(n))
	}
	return configs
}

// Choices returns how many Configs there are, or if that is past counting, as many as can be counted.
func (m *Member) Choices() int {
	choices := 1
	for _, v := range m.Free {
		_, count := freeValues(v)
		choices = min(choices*count, 1<<30)
	}
	return choices
}

// NthConfig returns one of the Configs. The numbers wrap around.
func (m *Member) NthConfig(n int) map[*model.Var]model.Value {
	config := maps.Clone(m.Config)
	for _, v := range slices.Backward(m.Free) {
		first, count := freeValues(v)
		config[v], n = first+model.Value(n%count), n/count
	}
	return config
}

func freeValues(v *model.Var) (first model.Value, count int) {
	if v.Type.Kind == model.Enumerated {
		return 1, len(v.Type.Enum.Values)
	}
	return 0, 2
}

func (w *World) connect() {
	w.routes = map[route][]int{}
	for _, from := range w.Members {
		for _, to := range w.Members {
			if from != to && !w.Spec.InRange(from.Group, to.Group) {
				continue
			}
			// Without echo, an actor hears itself only where it is the addressee.
			heard := from != to || w.Spec.Network.Echo
			link := len(w.Links)
			for _, msg := range w.Table.Messages {
				if sends(from.Machine, msg, heard) && w.Table.Listens(to.Machine, msg) {
					w.Links = append(w.Links[:link], Link{from.Index, to.Index})
					w.routes[route{from.Index, msg}] = append(w.routes[route{from.Index, msg}], link)
				}
			}
		}
	}
}

// sends reports whether a machine sends a message at all, or else to an addressee that may be itself.
func sends(m *model.Machine, msg *model.Message, atAll bool) bool {
	return slices.ContainsFunc(m.Rules, func(r *model.Rule) bool {
		return r.Takes(func(s *model.Step) bool { return s.Kind == model.Send && s.Message == msg && (atAll || s.To != nil) })
	})
}

// Routes returns the links on which a message from an actor goes: to an identity,
// or to the group if that is 0.
func (w *World) Routes(from int, msg *model.Message, to model.Value) []int {
	return slices.DeleteFunc(slices.Clone(w.routes[route{from, msg}]), func(link int) bool {
		end := w.Links[link].To
		return to != 0 && end != to.Actor() || to == 0 && end == from && !w.Spec.Network.Echo
	})
}

// Bounds words the limits within which a verdict holds.
func (w *World) Bounds() string {
	who := "UE"
	if len(w.Table.Machines) > 1 {
		who = "actor"
	}
	bounds := fmt.Sprintf("%s, %s each, %d in flight per link", english.Plural(len(w.Members), who, who+"s"), english.Plural(w.Calls, "call", ""), w.InFlight)
	if w.Delay > 0 {
		bounds += ", delay up to " + w.Delay.String()
	}
	return bounds
}
