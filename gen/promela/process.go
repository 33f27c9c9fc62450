package promela

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// writeProcess writes the one process, whose every option is one event. More
// processes would add bytes, and give partial-order reduction nothing to gain.
func (x *export) writeProcess(out *text) {
	out.line("")
	out.block("active proctype world() {", "}", func() {
		out.block("atomic {", "};", func() {
			out.line("skip;")
			for _, r := range x.roles {
				for i := range r.members {
					x.writeStart(out, r, i)
				}
			}
		})
		out.WriteString("end:")
		out.line("do")
		for _, r := range x.roles {
			for i, m := range r.members {
				out.line("/* %s */", remark(m.Name))
				x.writeOwn(out, r, i)
				for link, l := range x.Links {
					if l.To == m.Index {
						x.writeArrivals(out, r, i, link)
					}
				}
			}
		}
		out.line("/* Properties of states */")
		x.writeMonitors(out)
		out.line("od")
	})
}

// writeStart chooses one of an actor's configurations.
func (x *export) writeStart(out *text, r *role, i int) {
	var choices []string
	for _, config := range r.members[i].Configs() {
		var settings []string
		for _, v := range r.vars {
			if value := start(r.members[i], config)[v.Index]; value != 0 {
				settings = append(settings, x.actor(r, i).variable(v)+" = "+x.literal(v.Type, value))
			}
		}
		if settings == nil {
			settings = []string{"skip"}
		}
		choices = append(choices, strings.Join(settings, "; "))
	}
	if len(choices) > 1 {
		out.line("if :: %s fi;", strings.Join(choices, " :: "))
	} else if choices[0] != "skip" {
		out.line("%s;", choices[0])
	}
}

// own returns the inputs that an actor's user may give, and its expiries.
func (x *export) own(m *world.Member) []model.Trigger {
	return slices.DeleteFunc(x.Table.Triggers(m.Machine), func(t model.Trigger) bool {
		return t.Kind == model.Receive || t.Kind == model.User && !slices.Contains(m.Group.Inputs, t.Input)
	})
}

func (x *export) writeOwn(out *text, r *role, i int) {
	for _, t := range x.own(r.members[i]) {
		x.writeOption(out, r, t, option{guard: "true", asks: strconv.Itoa(i), gives: strconv.Itoa(i)})
	}
}

// option is the parts of an event's option that depend on where it comes from.
type option struct {
	guard, prelude string
	asks, gives    string // the arguments of its macro, and of its inline
}

func (x *export) writeOption(out *text, r *role, t model.Trigger, o option) {
	write := func(kind, collide string) {
		ready := fmt.Sprintf("%s(%s)", x.event(kind, r, t), o.asks)
		out.line(":: d_step { %s -> %s%s(%s%s) }", join("&&", ready, o.guard), o.prelude, x.event("on", r, t), o.gives, collide)
	}
	if x.collides(r, t) {
		write("can", ", 0")
		write("collides", ", 1")
	} else {
		write("can", "")
	}
}

// writeArrivals writes what can become of each packet on a link to an actor.
func (x *export) writeArrivals(out *text, r *role, i, link int) {
	net, from := x.Spec.Network, x.Members[x.Links[link].From]
	for k := range x.InFlight {
		at := link*x.InFlight + k
		here, first := slot(strconv.Itoa(at)), "true"
		if k > 0 { // of two equal packets, the first stands for both
			first = "(" + x.eachWord(" || ", func(w int) string { return here(w) + " != " + slot(strconv.Itoa(at-1))(w) }) + ")"
		}
		for _, t := range x.Table.Triggers(r.Machine) {
			if t.Kind != model.Receive || k > 0 && !net.Reordering || !slices.Contains(x.Routes(from.Index, t.Message, 0), link) {
				continue
			}
			who, read := fmt.Sprintf("%d, %d", i, x.ids[from]), x.move(x.held("in"), here)+"; "
			x.writeOption(out, r, t, option{first, fmt.Sprintf("%stake(%d); ", read, at), fmt.Sprintf("%s, %d, %d", who, at, link), who})
			if net.Duplication {
				x.writeOption(out, r, t, option{first, read, fmt.Sprintf("%s, %d, -1", who, at), who})
			}
		}
		if net.Loss {
			out.line(":: d_step { %s -> take(%d) } /* lost */", join("&&", here(0)+" != 0", first), at)
		}
	}
}

// writeMonitors writes an option for each condition, open only where it is broken.
func (x *export) writeMonitors(out *text) {
	for _, p := range x.Properties {
		var broken []string
		for _, c := range p.Conditions {
			switch holds := (scope{x: x}).expr(c); p.Kind {
			case model.Always:
				broken = append(broken, not(holds))
			case model.Sometimes:
				broken = append(broken, holds)
			}
		}
		if p.Kind == model.NoDeadlock {
			broken = []string{x.deadlocked()}
		}
		for _, condition := range broken {
			x.writeClaim(out, p, func(name string) {
				out.line(":: d_step { %s -> %s = false; assert(%[2]s) }", condition, name)
			})
		}
	}
	out.line(":: false /* so that there is always an option */")
}

// deadlocked words that nothing is due although some actor may not rest. Spin's
// own test would also count a sender that only the bound on links holds up.
func (x *export) deadlocked() string {
	var idle, resting []string
	for link := range x.Links {
		idle = append(idle, fmt.Sprintf("net0[%d] == 0", link*x.InFlight))
	}
	for _, r := range x.roles {
		for i, m := range r.members {
			s := x.actor(r, i)
			for _, t := range x.own(m) {
				switch {
				case t.Timer != nil:
					idle = append(idle, not(s.timer(t.Timer)))
				case t.Input.Counted && r.counts:
					idle = append(idle, not(join("&&", fmt.Sprintf("(%s < %d)", s.read("calls"), x.Calls), s.handles(t))))
				default:
					idle = append(idle, not(s.handles(t)))
				}
			}
			final := slices.DeleteFunc(slices.Clone(r.States), func(state *model.State) bool { return !state.Final })
			resting = append(resting, s.applies(&model.Rule{In: final}))
		}
	}
	return join("&&", append(idle, not(join("&&", resting...)))...)
}
