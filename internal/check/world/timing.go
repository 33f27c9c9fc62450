package world

import (
	"time"

	"example.com/shall/internal/table/model"
)

// Timing says whether a run, which was found with durations ignored, can happen
// in real time.
type Timing string

// The answers. They are about the run as it stands: a longer one to the same
// fault, with more expiries in between, may fit where this one does not.
const (
	DefaultDurations Timing = "default" // it can happen with the timers' defaults
	OtherDurations   Timing = "other"   // only with other durations
	UnknownDurations Timing = "unknown" // a timer that matters has no default
)

// Sentence words the answer.
func (t Timing) Sentence() string {
	switch t {
	case DefaultDurations:
		return "can happen with the default timer durations"
	case OtherDurations:
		return "this order of events needs timer durations other than the defaults"
	}
	return "depends on timer durations that the table does not give"
}

// Schedule returns the earliest time of each step under the default durations,
// if there is one. Users and the network may take any time.
func (t *Trace) Schedule() ([]time.Duration, Timing) {
	// Each bound says that step `to` comes at least `gap` after step `from`.
	type bound struct {
		from, to int
		gap      time.Duration
	}
	type key struct {
		actor int
		timer *model.Timer
	}
	var bounds []bound
	started := map[key]int{}
	unknown, expiries := false, false
	for i, s := range t.Steps {
		bounds = append(bounds, bound{max(i-1, 0), i, 0})
		for k, start := range started {
			if unknown = unknown || k.timer.Default == 0; k.timer.Default > 0 {
				bounds = append(bounds, bound{i, start, -k.timer.Default}) // it is not overdue
			}
		}
		if k := (key{s.Actor, s.Trigger.Timer}); k.timer != nil {
			bounds, expiries = append(bounds, bound{started[k], i, k.timer.Default}), true
			delete(started, k)
		}
		for _, out := range s.Outputs {
			switch k := (key{s.Actor, out.Step.Timer}); out.Step.Kind {
			case model.Start, model.Restart:
				started[k] = i
			case model.Stop:
				delete(started, k)
			}
		}
	}
	// Bellman-Ford: times that still move after as many rounds as steps never settle.
	times := make([]time.Duration, len(t.Steps))
	for range len(t.Steps) + 1 {
		moved := false
		for _, b := range bounds {
			if least := times[b.from] + b.gap; times[b.to] < least {
				times[b.to], moved = least, true
			}
		}
		if !moved && unknown && expiries {
			return nil, UnknownDurations
		} else if !moved {
			return times, DefaultDurations
		}
	}
	return nil, OtherDurations
}
