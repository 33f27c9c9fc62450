package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// fairness decides whether a run can stay in one component for ever while
// everything that is due gets its turn.
//
// It works on real states. Among stored ones, symmetry would blur whose turn it
// was, and could hide a fault or invent one. The real states that a member
// reaches, and that stand for members, all reach one another, since a way back
// to a renaming of a state leads to the state itself when repeated.
type fairness struct {
	*search
	quiet   model.Quiet
	members []uint32
}

// duty is something that cannot be put off for ever: an actor's input or expiry
// that has not gone quiet, or a packet on a link.
type duty struct {
	actor   int
	trigger model.Trigger
	key     model.Value
	link    int
	packet  string
}

func (f *fairness) duties(s *world.State) []duty {
	var duties []duty
	sit := f.world.Situation(s)
	for a, n := range s.Nodes {
		for _, t := range f.world.Own(n, sit) {
			if !slices.Contains(f.quiet.Triggers, t.Trigger) {
				duties = append(duties, duty{actor: a, trigger: t.Trigger, key: t.Sender})
			}
		}
	}
	for link, packets := range s.Links {
		for _, p := range packets {
			duties = append(duties, duty{link: link, packet: p.Key()})
		}
	}
	return duties
}

// remaining drops the duties that a step meets or ends. Restarting a timer
// meets its duty: a timer that is restarted again and again need never expire.
func (f *fairness) remaining(duties []duty, step world.Step) []duty {
	met := []duty{{actor: step.Actor, trigger: step.Trigger, key: step.Key}}
	if step.Trigger.Kind == model.Receive {
		met[0] = duty{link: step.Link, packet: step.Packet.Key()}
	}
	for _, out := range step.Outputs {
		met = append(met, duty{actor: step.Actor, trigger: model.Trigger{Kind: model.Expiry, Timer: out.Step.Timer}, key: out.To})
	}
	due := f.duties(step.After)
	return slices.DeleteFunc(slices.Clone(duties), func(d duty) bool { return slices.Contains(met, d) || !slices.Contains(due, d) })
}

// path returns the shortest run within the component that ends in a wanted
// step, or nil after it has asked about every step.
func (f *fairness) path(from *world.State, wanted func(world.Step) bool) []world.Step {
	type visit struct {
		step   world.Step
		parent *visit
	}
	seen := map[string]bool{f.world.Key(from): true}
	for queue := []*visit{{step: world.Step{After: from}}}; len(queue) > 0; queue = queue[1:] {
		for _, step := range f.world.Steps(queue[0].step.After) {
			i, _ := f.number(step.After)
			if _, inside := slices.BinarySearch(f.members, i); !inside || step.Quiet(f.quiet) {
				continue
			}
			v := &visit{step, queue[0]}
			if wanted(step) {
				var steps []world.Step
				for ; v.parent != nil; v = v.parent {
					steps = append(steps, v.step)
				}
				slices.Reverse(steps)
				return steps
			}
			if key := f.world.Key(step.After); !seen[key] {
				seen[key], queue = true, append(queue, v)
			}
		}
	}
	return nil
}

// visitBytes is about what path holds for each step that it has seen.
const visitBytes = 400

// fair reports whether each duty of a member is met somewhere in the component.
// A duty that some member lacks is met on the way there.
func (f *fairness) fair(member *world.State) bool {
	duties, steps := f.duties(member), int64(0)
	f.path(member, func(step world.Step) bool {
		duties, steps = f.remaining(duties, step), steps+1
		return len(duties) == 0 || steps%(1<<10) == 0 && !f.proceed(steps*visitBytes, true)
	})
	return len(duties) == 0
}

// loop extends a trace that ends in a fair component by a fair cycle.
func (f *fairness) loop(t *world.Trace) {
	stem, home, duties := len(t.Steps), f.world.Key(t.End()), f.duties(t.End())
	for len(duties) > 0 {
		for _, step := range f.path(t.End(), func(step world.Step) bool { return len(f.remaining(duties, step)) < len(duties) }) {
			t.Steps, duties = append(t.Steps, step), f.remaining(duties, step)
		}
	}
	if f.world.Key(t.End()) != home {
		t.Steps = append(t.Steps, f.path(t.End(), func(step world.Step) bool { return f.world.Key(step.After) == home })...)
	}
	t.Loop = len(t.Steps) - stem
}
