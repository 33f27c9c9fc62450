package search

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/check/zone"
	"example.com/shall/internal/table/model"
)

// A plan that was found with some durations left out may wait for a long timer
// while shorter ones stand still. A walker takes it with the real durations, and
// puts in what must happen in the meantime.

const (
	// maxWait is the most steps that are put in at one place: hours of a timer of seconds.
	maxWait = 1 << 16
	// maxLoop is the most steps that are taken in search of a loop.
	maxLoop = 1 << 10
)

// walker takes single runs, without symmetry.
type walker struct {
	*stepper
	spent, limit int64 // states expanded, and how many it may have when it waits
}

func (w *walker) begin(start *world.State) hop {
	fields := w.fieldsOf(start)
	return hop{fields: fields, zone: w.widest(fields)}
}

// step takes the successor that is most like a planned hop.
func (w *walker) step(from, planned hop) (best hop, ok bool) {
	w.spent++
	score := 0
	for next := range w.successors(from.fields, from.zone) {
		if next.blocked || (next.excess != 0) != (planned.fields == nil) || !w.hop(next).like(planned) {
			continue
		}
		likeness := 1 + int(model.Truth(sameSpans(next.turn, planned.turn)))
		if planned.fields != nil {
			likeness += 2*int(model.Truth(next.fields[planned.actor] == planned.fields[planned.actor])) + 2*int(model.Truth(slices.Equal(next.fields, planned.fields)))
		}
		if likeness > score {
			best, score = w.taken(next), likeness
		}
	}
	return best, score > 0
}

// straight takes planned hops for as long as it can. It passes over one whose packet
// has gone. It returns, for each, the hops taken up to it, and whether one was a success.
func (w *walker) straight(from hop, planned []hop, success func(from, to hop) bool) (taken []hop, upTo []int, done bool) {
	for _, h := range planned {
		arrives := h.turn.id == 0 || h.turn.trigger.Message != nil
		if !arrives || from.fields[len(w.locals)+h.link] != 0 {
			next, ok := w.step(from, h)
			if !ok {
				break
			}
			if taken = append(taken, next); success != nil && success(from, next) {
				return taken, nil, true
			}
			from = next
		}
		upTo = append(upTo, len(taken))
	}
	return taken, upTo, success == nil && len(upTo) == len(planned)
}

// idle takes a step that needs no user: the first that deals with a packet, or else an expiry.
func (w *walker) idle(from hop, lose bool) (hop, bool) {
	w.spent++
	for next := range w.successors(from.fields, from.zone) {
		fate := world.Fate(next.fate)
		if t := next.turn; next.excess == 0 && fate != world.Duplicate && (t.trigger.Timer != nil || fate == world.Lose || t.trigger.Message != nil && !lose) {
			return w.taken(next), true
		}
	}
	return hop{}, false
}

// walk follows a plan until a success, or if there is none to look for, to its end.
// Where it is held up, it waits at the latest place from which it then gets further.
func (w *walker) walk(p *plan, success func(from, to hop) bool, budget int64) (path []hop, ok bool) {
	w.limit = w.spent + budget
	path, planned := []hop{w.begin(p.start)}, p.hops
	for {
		taken, upTo, done := w.straight(path[len(path)-1], planned, success)
		if done || len(upTo) == len(planned) {
			return append(path, taken...), done
		}
		var waited []hop
		at := len(upTo)
		for upTo = append([]int{0}, upTo...); at >= 0; at-- {
			from := slices.Concat(path[len(path)-1:], taken[:upTo[at]])[upTo[at]]
			if waited = w.wait(from, planned[at:], len(upTo)-at, success, false); waited == nil && w.world.Spec.Network.Loss {
				waited = w.wait(from, planned[at:], len(upTo)-at, success, true)
			}
			if waited != nil {
				break
			}
		}
		if waited == nil {
			return nil, false
		}
		path, planned = slices.Concat(path, taken[:upTo[at]], waited), planned[at:]
	}
}

// wait idles until at least some of the planned hops can be taken, and returns the steps that it put in.
func (w *walker) wait(from hop, planned []hop, some int, success func(from, to hop) bool, lose bool) (waited []hop) {
	awaited, mark := planned[some-1], from
	for len(waited) < maxWait && w.spent < w.limit {
		next, ok := w.idle(from, lose)
		if !ok || slices.Equal(next.fields, mark.fields) && slices.Equal(next.zone, mark.zone) {
			return nil
		}
		if waited, from = append(waited, next), next; len(waited)&(len(waited)-1) == 0 {
			mark = next // Brent's way to notice a cycle
		}
		if len(waited) > maxLoop/8 && !w.nears(next, awaited) {
			continue
		}
		if _, upTo, done := w.straight(next, planned, success); done || len(upTo) >= some {
			return waited
		}
	}
	return nil
}

// nears reports whether a long wait may be over: what it is for is no timer that is
// running with longer to go than the plan's other steps could take.
func (w *walker) nears(at, awaited hop) bool {
	if awaited.turn.trigger.Timer == nil {
		return true
	}
	w.load(at.fields, at.zone)
	id := timerOf(awaited.actor, awaited.turn.trigger.Timer, awaited.key)
	col := slices.IndexFunc(w.cols, func(l zone.Line) bool { return l.ID == id })
	return col < 0 || w.soon.At(0, col) > -int64(patience)
}

// shuffle takes each actor's planned hops in their order, but the actors in any,
// with steps that need no user put in at random. That finds the runs in which two
// actors must wait at once.
func (w *walker) shuffle(p *plan, success func(from, to hop) bool, random *rand.Rand) (path []hop, ok bool) {
	left, end := make([][]hop, len(w.locals)), w.begin(p.start)
	path = append(path, end)
	for _, end = range p.hops {
		if len(end.turn.fired) > 0 || end.turn.checks != 0 {
			left[end.actor] = append(left[end.actor], end)
		}
	}
	eager := 4 << random.IntN(6)
	for len(path) < 8*len(p.hops)+100 {
		from, total, planned := path[len(path)-1], 0, false
		var choice hop
		w.spent++
		for next := range w.successors(from.fields, from.zone) {
			h, weight := w.hop(next), 1
			due := len(left[h.actor]) > 0 && h.like(left[h.actor][0])
			switch {
			case next.blocked || next.excess != 0 || !due && world.Waits(h.turn.trigger, h.fate) && h.turn.id != 0:
				continue
			case due && next.fields[h.actor] == left[h.actor][0].at(h.actor):
				weight = 16 * eager
			case due:
				weight = 4 * eager
			case next.fields[h.actor] == from.fields[h.actor]:
				weight = 16 // it does little harm
			}
			if total += weight; random.IntN(total) < weight {
				choice, planned = w.taken(next), due
			}
		}
		if total == 0 {
			break
		}
		if path = append(path, choice); planned {
			left[choice.actor] = left[choice.actor][1:]
		}
		if success != nil && success(from, choice) || success == nil && slices.Equal(choice.fields, end.fields) {
			return path, true
		}
	}
	return path, success == nil && !slices.ContainsFunc(left, func(hops []hop) bool { return len(hops) > 0 })
}

// repeat goes on from the end of a path, a step or some steps at a time, until it
// is where it has been with a zone that covers the one that it had there. What it
// did in between can then be done for ever. It returns the steps, and how many repeat.
func (w *walker) repeat(from hop, more func(hop) []hop) (path []hop, loop int) {
	type visit struct {
		steps int
		zone  zone.Zone
	}
	visits := map[string][]visit{}
	for len(path) < maxLoop {
		key := fmt.Sprint(from.fields)
		for _, v := range slices.Backward(visits[key]) {
			if covers, _ := zone.Compare(from.zone, v.zone); covers {
				return path, len(path) - v.steps
			}
		}
		visits[key] = append(visits[key], visit{len(path), from.zone})
		next := more(from)
		if len(next) == 0 {
			break
		}
		path, from = append(path, next...), next[len(next)-1]
	}
	return path, 0
}
