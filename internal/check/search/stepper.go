package search

import (
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/check/zone"
	"example.com/shall/internal/table/model"
)

// edge is a transition. A search renames its target, which then stands for all its renamings.
type edge struct {
	to, turn                   uint32
	link, slot, fate, renaming uint8
}

// overflow is how far past its bound a timed world's link is followed.
const overflow = 14

// successor is a transition as a stepper yields it. It is overwritten by the next.
type successor struct {
	edge
	turn   *turn
	fields []uint32
	// blocked is set if it waits for room on a link, and excess if it passes a limit
	// of the search. The fields are then unfinished.
	blocked bool
	excess  excess
}

type excess int

const (
	tooManyDraws excess = iota + 1
	tooManyPackets
)

// stepper computes the successors of a state and its zone.
type stepper struct {
	*atlas
	precision
	delay int64
	guess int // if not 0, it leaves out runs so that whole seconds are exact; its parity says which

	used       ranks
	zone       zone.Zone
	shape      zone.Shape
	rows, cols []zone.Line // of the frames
	overfull   bool        // some link is past its bound

	next                  successor
	soon, expiry, stamped zone.Frame // at any event, at an expiry, and with stamps changed
	frame                 *zone.Frame
	nextRows, nextCols    []zone.Line
	sent                  []int32
	kept                  ranks // those in use before the gaps were closed
	out                   zone.Zone
}

func newStepper(a *atlas, p precision) *stepper {
	p.stamps = p.stamps && a.hasClock
	return &stepper{atlas: a, precision: p, delay: int64(a.world.Delay), next: successor{fields: make([]uint32, a.clock+1)}}
}

// widest returns a zone that covers every zone of a state.
func (s *stepper) widest(fields []uint32) (z zone.Zone) {
	s.layOut(fields)
	for _, row := range s.rows {
		for _, col := range s.cols {
			switch kind := row.ID & kindMask; {
			case row.ID == col.ID:
				z = append(z, 0)
			case kind == timerID || col.ID&kindMask == stampID:
				z = append(z, zone.Never)
			case kind == packetID:
				z = append(z, s.delay)
			default:
				z = append(z, int64(time.Second))
			}
		}
	}
	return z
}

func (s *stepper) load(fields []uint32, z zone.Zone) {
	if s.zone = z; s.world.Relative {
		s.used = s.atlas.used(fields)
	}
	if s.delay > 0 {
		s.layOut(fields)
		s.soon.Advance(z, s.shape, 0)
	}
}

// layOut lists the rows and columns of a state's zones.
func (s *stepper) layOut(fields []uint32) {
	s.rows, s.cols, s.overfull = s.rows[:0], append(s.cols[:0], zone.Line{ID: nowID}), false
	add := func(id int32, row, col bool) {
		if row {
			s.rows = append(s.rows, zone.Line{ID: id, At: int32(len(s.rows) + 1)})
		}
		if col {
			s.cols = append(s.cols, zone.Line{ID: id, At: int32(len(s.cols))})
		}
	}
	for actor, timers := range s.timers {
		for _, id := range timers[fields[actor]] {
			add(id, len(s.exact) > 0 && s.exact[s.timer(id)], true)
		}
	}
	for link, contents := range s.contents {
		if id := fields[len(s.locals)+link]; id != 0 {
			for slot := range contents[id].packets {
				add(packetOf(link, slot), true, false)
			}
			s.overfull = s.overfull || len(contents[id].packets) > s.world.InFlight
		}
	}
	past := 0
	for ; s.stamps && past < int(fields[s.clock]); past++ {
		add(int32(stampID+past+1), true, true)
	}
	s.shape = zone.Shape{Rows: len(s.rows), Cols: len(s.cols), Past: past}
}

// successors yields each transition that time allows from a state.
func (s *stepper) successors(fields []uint32, z zone.Zone) func(func(*successor) bool) {
	return func(yield func(*successor) bool) {
		s.load(fields, z)
		n := len(s.locals)
		for link, id := range fields[n:s.clock] {
			if id == 0 {
				continue
			}
			to := s.world.Links[link].To
			for _, t := range s.takes(link, id) {
				turns := s.turns[:1]
				if t.fate != world.Lose {
					turns = s.turnsFor(to, fields[to], t.arrival, s.used)
				}
				for _, turn := range turns {
					s.next.edge, s.frame = edge{turn: turn.id, link: uint8(link), slot: uint8(t.slot), fate: uint8(t.fate)}, &s.soon
					copy(s.next.fields, fields)
					if s.next.fields[n+link] = t.rest; s.take(turn) && !yield(&s.next) {
						return
					}
				}
			}
		}
		for actor, id := range fields[:n] {
			for _, turn := range s.turnsFor(actor, id, own, s.used) {
				if !s.due(turn) {
					continue
				}
				s.next.edge = edge{turn: turn.id}
				if copy(s.next.fields, fields); s.take(turn) && !yield(&s.next) {
					return
				}
			}
		}
	}
}

// due sets the frame for an input or an expiry, and reports whether it can come next.
func (s *stepper) due(t *turn) bool {
	if s.frame = &s.soon; s.delay == 0 || t.trigger.Timer == nil {
		return true
	}
	id := timerOf(t.actor, t.trigger.Timer, t.key)
	col := slices.IndexFunc(s.cols, func(l zone.Line) bool { return l.ID == id })
	if !s.zone.Due(s.shape, col) {
		return false
	}
	s.expiry.Advance(s.zone, s.shape, col)
	s.frame = &s.expiry
	return true
}

// take finishes the successor, and reports whether the clock can read as the turn has it.
func (s *stepper) take(t *turn) bool {
	next, n := &s.next, len(s.locals)
	next.turn, next.blocked, next.excess, s.sent = t, false, 0, s.sent[:0]
	if t.exhausted {
		next.excess = tooManyDraws
		return true
	}
	if t.spread != 0 {
		s.rerank(next.fields, t.spread, true)
	}
	if t.id != 0 {
		next.fields[t.actor] = t.next
	}
	waits := s.delay == 0 || world.Waits(t.trigger, world.Fate(next.fate))
	for _, send := range t.sends {
		link, id := int(send.field)-n, next.fields[send.field]
		slot := len(s.contents[link][id].packets)
		if waits && (slot >= s.world.InFlight || s.overfull) {
			next.blocked = true
			return true
		} else if slot == s.world.InFlight+overflow {
			next.excess = tooManyPackets
			return true
		}
		next.fields[send.field], s.sent = s.after(link, id, send.arrival), append(s.sent, packetOf(link, slot))
	}
	if s.world.Relative {
		next.fields[s.clock] = max(next.fields[s.clock], t.reads)
		if s.kept = s.atlas.used(next.fields); !s.kept.gapless() {
			s.rerank(next.fields, s.kept, false)
			next.fields[s.clock] = uint32(s.kept.closed(timeType, int(next.fields[s.clock])))
		}
	}
	return !s.stamps || s.read(t)
}

// stamp returns the end of the second of a time's rank.
func (s *stepper) stamp(rank int) zone.Point {
	return zone.Point{Row: len(s.rows) - s.shape.Past + rank, Col: len(s.cols) - s.shape.Past + rank - 1}
}

// read copies the frame, and narrows it to the turn's reading of the clock.
func (s *stepper) read(t *turn) bool {
	const second = int64(time.Second)
	s.stamped.Copy(s.frame, 1+len(t.starts))
	f, last, now := &s.stamped, s.stamp(s.shape.Past), zone.Point{}
	switch s.frame = f; int(t.reads) {
	case 0:
		return true
	case s.shape.Past:
		return f.Constrain(now, last, -1)
	}
	return f.Constrain(last, now, 0) && f.Constrain(last, f.Add(1, second), -second)
}

// zoneAfter returns the zone of the successor in hand, under a renaming. It is
// overwritten by the next, and may be asked for only once.
func (s *stepper) zoneAfter(g int) zone.Zone {
	if s.delay == 0 {
		return nil
	}
	t := s.next.turn
	rows, cols := s.keep(s.nextRows[:0], s.rows), s.keep(s.nextCols[:0], s.cols)
	for _, id := range s.sent {
		rows = append(rows, zone.Line{ID: id, Shift: s.delay})
	}
	for _, start := range t.starts {
		row, col := s.begin(start)
		if cols = append(cols, col); len(s.exact) > 0 && s.exact[start.timer] {
			rows = append(rows, row)
		}
	}
	if s.stamps {
		rows, cols = s.keepStamps(rows, cols)
	}
	if s.nextRows, s.nextCols = rows, cols; len(rows) == 0 {
		return nil
	}
	for _, lines := range [...][]zone.Line{rows, cols} {
		for i := 0; g != 0 && i < len(lines); i++ {
			lines[i].ID = s.renamed(lines[i].ID, g)
		}
		zone.Sort(lines)
	}
	s.out = s.frame.Gather(s.out[:0], rows, cols)
	return s.out
}

// keep appends the timers and packets that the successor leaves as they are.
func (s *stepper) keep(kept, lines []zone.Line) []zone.Line {
	next := &s.next
	taken := int32(-1)
	if (next.turn.id == 0 || next.turn.trigger.Kind == model.Receive) && world.Fate(next.fate) != world.Duplicate {
		taken = packetOf(int(next.link), int(next.slot))
	}
	for _, l := range lines[:len(lines)-s.shape.Past] {
		if l.ID == taken || slices.Contains(next.turn.touched, l.ID) {
			continue
		}
		if l.ID > taken && l.ID>>16 == taken>>16 {
			l.ID--
		}
		kept = append(kept, l)
	}
	return kept
}

// begin returns the row and the column of a timer that starts.
func (s *stepper) begin(t start) (row, col zone.Line) {
	least, most := t.span.Least, t.span.Most
	if !s.exact[t.timer] {
		least = min(least, max(s.horizons[t.timer], s.world.Delay+1))
	}
	var at zone.Point
	switch {
	case t.span.Since == 0:
	case s.stamps:
		if passed, known := s.secondsSince(s.stamp(int(t.span.Since)), t.span.Most); known {
			least, most = max(least-passed, 0), max(most-passed, 0)
			break
		}
		// It runs from the start of that second, plus the part of this one that has passed.
		at = s.frame.AddAfter(s.stamp(int(t.span.Since)), int64(least-time.Second), int64(most-1), int64(most))
		least, most = 0, 0
	default:
		least = 0
	}
	return zone.Line{ID: t.id, At: int32(at.Row), Shift: int64(most)}, zone.Line{ID: t.id, At: int32(at.Col), Shift: int64(least)}
}

// secondsSince returns how far the clock has moved on from a stamp, if the zone
// leaves no choice that matters to a duration. A stepper that guesses makes one.
func (s *stepper) secondsSince(stamp zone.Point, duration time.Duration) (passed time.Duration, known bool) {
	now := zone.Point{}
	seconds := func(sinceEnd int64) time.Duration {
		return max(time.Duration(sinceEnd)+time.Second, 0).Truncate(time.Second)
	}
	passed, most := seconds(-s.frame.At(stamp.Row, 0)), seconds(s.frame.At(0, stamp.Col))
	if passed == most || passed >= duration {
		return passed, true
	}
	if s.guess == 0 {
		return 0, false
	}
	if s.guess%2 == 0 && most < duration {
		passed = most
	}
	return passed, s.frame.Constrain(now, stamp, int64(passed-1)) && s.frame.Constrain(stamp, now, int64(time.Second-passed))
}

func (s *stepper) keepStamps(rows, cols []zone.Line) (_, _ []zone.Line) {
	horizon := time.Second
	if s.ages {
		horizon += s.longest
	}
	for rank := 1; rank <= s.shape.Past+1; rank++ {
		if s.kept>>(rank-1)&1 == 0 {
			continue
		}
		at, id := s.stamp(rank), int32(stampID+s.kept.closed(timeType, rank))
		s.frame.Fade(at, int64(horizon))
		rows, cols = append(rows, zone.Line{ID: id, At: int32(at.Row)}), append(cols, zone.Line{ID: id, At: int32(at.Col)})
	}
	return rows, cols
}
