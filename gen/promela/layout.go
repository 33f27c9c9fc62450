package promela

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strconv"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// maxBits is the widest value that stays positive in Promela's int when shifted left once.
const maxBits = 30

// export is one model being written.
type export struct {
	*world.World
	roles    []*role
	ids      map[*world.Member]int // from 1, with each machine's actors together
	observed map[*model.Var]bool
	draws    int  // the most tokens that one actor draws
	bounded  bool // the bound on calls keeps it to that
	packet   packetLayout

	names   map[string]string
	taken   map[string]bool
	scratch []string
	err     error
}

// role is a machine with its actors, which are one array.
type role struct {
	*model.Machine
	members []*world.Member
	vars    []*model.Var               // those in the state
	fixed   map[*model.Var]model.Value // config that is the same for all
	counts  bool                       // it has a counted input
	draws   bool
}

func newExport(w *world.World) *export {
	x := &export{
		World: w, ids: map[*world.Member]int{}, observed: map[*model.Var]bool{}, bounded: true,
		names: map[string]string{}, taken: map[string]bool{},
	}
	for _, m := range w.Table.Machines {
		maps.Copy(x.observed, m.Observers(w.Properties))
		r := &role{Machine: m, fixed: map[*model.Var]model.Value{}}
		for _, member := range w.Members {
			if member.Machine == m {
				r.members, x.ids[member] = append(r.members, member), len(x.ids)+1
			}
		}
		if r.members != nil {
			x.roles = append(x.roles, r)
			x.survey(r)
		}
	}
	if !x.bounded || x.draws > w.MaxDraws() {
		x.draws, x.bounded = w.MaxDraws(), false
	}
	x.layOutPackets()
	return x
}

// survey finds what a role must keep in the state, and how often it draws.
func (x *export) survey(r *role) {
	for _, v := range r.Vars {
		values := map[model.Value]bool{}
		for _, m := range r.members {
			for _, config := range m.Configs() {
				values[start(m, config)[v.Index]] = true
			}
		}
		switch {
		case v.Kind == model.Config && len(values) == 1:
			for r.fixed[v] = range values {
			}
		case v.Kind != model.Observer || x.observed[v]:
			r.vars = append(r.vars, v)
		}
	}
	for _, rule := range r.Rules {
		counted := rule.Upon.Input != nil && rule.Upon.Input.Counted
		r.counts = r.counts || counted
		if n := draws(rule); n > 0 {
			r.draws, x.bounded, x.draws = true, x.bounded && counted, max(x.draws, n*x.Calls)
		}
	}
}

// start returns an actor's first values.
func start(m *world.Member, config map[*model.Var]model.Value) []model.Value {
	return interp.New(m.Program, model.ActorID(m.Index), config).Vars[:len(m.Machine.Vars)]
}

func draws(r *model.Rule) (n int) {
	for _, s := range r.Steps {
		if s.Kind == model.Draw {
			n++
		}
	}
	return n
}

func (x *export) role(m *model.Machine) *role {
	if i := slices.IndexFunc(x.roles, func(r *role) bool { return r.Machine == m }); i >= 0 {
		return x.roles[i]
	}
	return &role{Machine: m}
}

// bitsFor returns the bits that hold 0 to most.
func bitsFor(most int) int { return max(bits.Len(uint(most)), 1) }

// width returns the bits that a value of a type needs.
func (x *export) width(t model.Type) int {
	n, width := len(x.Members), 1
	switch t.Kind {
	case model.Int:
		width = 16
	case model.Token:
		if width = bitsFor(x.draws * n); x.Spec.Network.Collision {
			width++
		}
	case model.Identity, model.Opaque:
		width = bitsFor(n)
	case model.Text:
		width = bitsFor(len(x.Table.Texts))
	case model.Enumerated:
		width = bitsFor(len(t.Enum.Values))
	case model.Set:
		width = n
	case model.Queue:
		width = n * bitsFor(n)
	case model.TokenSet:
		width = max(x.draws*n, 1)
	}
	if width > maxBits {
		x.err = fmt.Errorf("a %s needs %d bits, and the limit is %d; use fewer actors or calls, and draw tokens only upon counted inputs", t, width, maxBits)
	}
	return width
}

// literal words a value that is known before the run.
func (x *export) literal(t model.Type, v model.Value) string {
	n := int64(v)
	switch {
	case v == 0:
	case t.Kind == model.Int && n != int64(int16(n)):
		x.err = fmt.Errorf("the number %d does not fit in 16 bits", n)
	case t.Kind == model.Enumerated:
		return x.name("is", t.Enum.Name, t.Enum.Values[v-1].Name)
	case t.Kind == model.Identity:
		n = int64(x.ids[x.Members[v.Actor()]])
	case t.Kind == model.Set:
		n = 0
		for _, m := range t.Members(v) {
			n |= 1 << (x.ids[x.Members[m.Actor()]] - 1)
		}
	}
	if n < 0 {
		return fmt.Sprintf("(%d)", n)
	}
	return strconv.FormatInt(n, 10)
}

// temporary declares a scratch variable.
func (x *export) temporary(kind string, names ...string) string {
	name := x.name(kind, names...)
	if !slices.Contains(x.scratch, name) {
		x.scratch = append(x.scratch, name)
	}
	return name
}

// writeRole declares the state of a machine's actors.
func (x *export) writeRole(out *text, r *role) {
	out.line("")
	for _, s := range r.States {
		out.line("#define %s %d", x.name("in", r.Name, s.Name), s.Index)
	}
	out.block("typedef "+x.name("type", r.Name)+" {", "}", func() {
		out.line("unsigned state : %d;", bitsFor(len(r.States)-1))
		for _, t := range r.Timers {
			out.line("bit %s;", x.name("t", t.Name))
		}
		if r.counts {
			out.line("unsigned calls : %d;", bitsFor(x.Calls))
		}
		if r.draws {
			out.line("unsigned draws : %d;", bitsFor(x.draws))
		}
		for _, v := range r.vars {
			if v.Type.Kind == model.Int {
				out.line("short %s;", x.name("v", v.Name))
			} else {
				out.line("unsigned %s : %d;", x.name("v", v.Name), x.width(v.Type))
			}
		}
	})
	out.line("%s %s[%d];", x.name("type", r.Name), x.name("the", r.Name), len(r.members))
}
