// Package zone holds sets of deadlines as bounds on their differences, like the
// state classes of time Petri nets.
//
// A matrix entry bounds from above the time of its row less the time of its
// column. A deadline that only holds time back, such as a message's, needs only
// a row. One that only has to be waited for, such as a timer's with its upper
// limit forgotten, needs only a column. So the matrix is a rectangle, far smaller
// than the usual square, and one zone covers another more often.
package zone

// Never is the entry that bounds nothing.
const Never = int64(1) << 60

// Zone is a matrix, row by row. Column 0 is the time of the last event.
type Zone []int64

// Shape is the size of a Zone. Its last Past rows and columns are for times that
// neither hold time back nor need lie ahead.
type Shape struct{ Rows, Cols, Past int }

// Compare reports whether each of two zones of one shape covers the other.
func Compare(a, b Zone) (aCovers, bCovers bool) {
	aCovers, bCovers, b = true, true, b[:len(a)]
	for i, x := range a {
		if y := b[i]; x != y {
			if aCovers, bCovers = aCovers && x > y, bCovers && x < y; !aCovers && !bCovers {
				break
			}
		}
	}
	return aCovers, bCovers
}

// Frame is a zone at an event. Row 0 and column 0 are the event's time, so a
// Zone's row i is row i+1 here.
type Frame struct {
	Rows, Cols int
	stride     int
	m          []int64
}

func clamp(v int64) int64 {
	if v > Never/2 {
		return Never
	}
	return v
}

func (f *Frame) resize(rows, cols, spare int) {
	f.Rows, f.Cols, f.stride = rows, cols, cols+spare
	if size := (rows + spare) * f.stride; size > len(f.m) {
		f.m = make([]int64, 2*size)
	}
}

func (f *Frame) row(i int) []int64 { return f.m[i*f.stride:][:f.Cols] }

// At returns an entry.
func (f *Frame) At(row, col int) int64 { return f.m[row*f.stride+col] }

// Due reports whether the time of a column can come before any deadline has passed.
func (z Zone) Due(s Shape, col int) bool {
	for u := range s.Rows - s.Past {
		if z[u*s.Cols+col] < 0 {
			return false
		}
	}
	return true
}

// Advance sets the frame to an event no earlier than a column that is Due, and
// no later than any deadline.
func (f *Frame) Advance(z Zone, s Shape, due int) {
	f.resize(s.Rows+1, s.Cols, 0)
	now := f.row(0)
	for l := range now {
		if now[l] = 0; l >= s.Cols-s.Past {
			now[l] = Never
		}
	}
	for u := range s.Rows - s.Past {
		for l, v := range z[u*s.Cols:][:s.Cols] {
			now[l] = min(now[l], v)
		}
	}
	now[0] = 0
	for u := range s.Rows {
		from, to := z[u*s.Cols:][:s.Cols], f.row(u+1)
		slack := from[due]
		for l, v := range from {
			to[l] = min(v, clamp(slack+now[l]))
		}
		to[0] = slack
	}
}

// Copy sets the frame to another, with room to Add some times.
func (f *Frame) Copy(from *Frame, spare int) {
	f.resize(from.Rows, from.Cols, spare)
	for u := range f.Rows {
		copy(f.row(u), from.row(u))
	}
}

// Point is a time that has both a row and a column in a Frame. The zero Point is the event's.
type Point struct{ Row, Col int }

// Constrain adds that a - b is at most c, and reports whether that can be.
func (f *Frame) Constrain(a, b Point, c int64) bool {
	if f.At(b.Row, a.Col)+c < 0 {
		return false
	}
	through := f.row(b.Row)
	for u := range f.Rows {
		row := f.row(u)
		lead := row[a.Col] + c
		for l, v := range through {
			row[l] = min(row[l], clamp(lead+v))
		}
	}
	return true
}

// Add adds a time from least to most after the event.
func (f *Frame) Add(least, most int64) Point {
	p := Point{f.Rows, f.Cols}
	f.Rows, f.Cols = f.Rows+1, f.Cols+1
	for u := range p.Row {
		row := f.row(u)
		row[p.Col] = clamp(row[0] - least)
	}
	row := f.row(p.Row)
	for l, v := range f.row(0) {
		row[l] = clamp(v + most)
	}
	row[p.Col] = 0
	return p
}

// AddAfter adds a time from least to most after another, or else the event's own
// if that is later, and in any case at most longest after the event. It keeps the
// least zone that holds both cases.
func (f *Frame) AddAfter(from Point, least, most, longest int64) Point {
	p := f.Add(0, longest)
	for u := range p.Row {
		row := f.row(u)
		row[p.Col] = min(row[p.Col], clamp(row[from.Col]-least))
	}
	row := f.row(p.Row)
	for l := range p.Col {
		row[l] = min(row[l], max(f.At(0, l), clamp(f.At(from.Row, l)+most)))
	}
	return p
}

// Fade forgets how much longer ago than a horizon a time lies, so that there are
// only finitely many zones.
func (f *Frame) Fade(p Point, horizon int64) {
	if f.At(0, p.Col) > horizon {
		for u := range f.Rows {
			f.row(u)[p.Col] = Never
		}
	}
	if row := f.row(p.Row); row[0] < -horizon {
		for l, v := range f.row(0) {
			row[l] = clamp(v - horizon - 1)
		}
	}
	f.row(p.Row)[p.Col] = 0
}

// Line is a row or a column of the next zone: one of the frame's, moved later by Shift.
type Line struct {
	ID, At int32
	Shift  int64
}

// Sort puts lines in order of ID. They are few, and mostly in order.
func Sort(lines []Line) {
	for i := 1; i < len(lines); i++ {
		for j := i; j > 0 && lines[j].ID < lines[j-1].ID; j-- {
			lines[j], lines[j-1] = lines[j-1], lines[j]
		}
	}
}

// Gather appends the zone with some rows and columns. Those with one ID are one time.
func (f *Frame) Gather(z Zone, rows, cols []Line) Zone {
	for _, r := range rows {
		from := f.row(int(r.At))
		for _, c := range cols {
			v := clamp(from[c.At] + r.Shift - c.Shift)
			if r.ID == c.ID {
				v = 0
			}
			z = append(z, v)
		}
	}
	return z
}
