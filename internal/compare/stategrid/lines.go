package stategrid

import "example.com/shall/internal/table/model"

// Line is a step, or the head of a branch or of a message's steps.
type Line struct {
	Number string
	Depth  int // how many heads enclose it
	Text   string
}

// Lines lays steps out one to a line, in the order written.
func Lines(steps []*model.Step) (lines []Line) {
	within := func(head Line, steps []*model.Step) {
		lines = append(lines, head)
		for _, line := range Lines(steps) {
			line.Depth++
			lines = append(lines, line)
		}
	}
	for _, s := range steps {
		for _, a := range s.Arms {
			within(Line{a.Number, 0, a.Head()}, a.Steps)
		}
		if s.Body != nil {
			within(Line{s.Number, 0, s.Brief()}, s.Body)
		} else if s.Arms == nil {
			within(Line{s.Number, 0, s.String()}, nil)
		}
	}
	return lines
}
