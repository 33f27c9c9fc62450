package outline

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
)

// Line is a paragraph of a clause, for display.
type Line struct {
	Depth       int    // 0 outside lists, 1 for "1)", 2 for "a)" beneath it, and so on
	Label, Text string // Label is empty where the text has no number
	At          int    // the Line of its paragraph
}

// Wording reads a file with its tracked changes accepted, and returns by number
// each clause that has any text.
func Wording(path string) (map[string]Clause, error) {
	docs, err := docfile.ReadFile(path, docfile.Options{})
	if err != nil {
		return nil, err
	}
	clauses := map[string]Clause{}
	for _, doc := range docs {
		for _, c := range Parse(doc.Paragraphs) {
			if c.Number != "" && !c.Empty {
				clauses[c.Number] = c
			}
		}
	}
	if len(clauses) == 0 {
		return nil, fmt.Errorf("%s: this document has no numbered clause with any text", path)
	}
	return clauses, nil
}

// Lines returns the clause's procedures, stray requirements and notes, in order.
// Of a clause without procedures, such as a Stage 2 flow, it returns all the text.
func (c Clause) Lines() []Line {
	var lines []Line
	var add func(depth int, steps ...Step)
	add = func(depth int, steps ...Step) {
		for _, s := range steps {
			label := s.Number[strings.LastIndexByte(s.Number, ' ')+1:]
			if strings.HasPrefix(label, "#") {
				label = ""
			}
			lines = append(lines, Line{depth, label, s.Text, s.Line})
			add(depth+1, s.Steps...)
		}
	}
	for _, p := range c.Procedures {
		add(0, p.Opening)
		add(1, p.Steps...)
	}
	if c.Procedures != nil {
		add(0, c.Stray...)
	}
	for _, p := range c.body {
		switch {
		case p.Kind == docfile.Note, c.Procedures == nil && p.Kind == docfile.Body:
			lines = append(lines, Line{0, p.Label, p.Text, p.Line})
		case c.Procedures == nil && p.Kind == docfile.Item:
			lines = append(lines, Line{max(p.Level, 1), p.Label, p.Text, p.Line})
		}
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return a.At - b.At })
	return lines
}
