package yamltree

import "strings"

// Layout is how a value was written. Format keeps it, so that a file which a
// program rewrites differs only where its content does.
type Layout struct {
	Flow   bool // a list or mapping in brackets
	Quoted bool
	Margin // of the line that this scalar is the first on
}

// Margin is what surrounds a line. Comments are without their "#".
type Margin struct {
	Gap    bool // an empty line comes before it
	Above  []string
	Beside string
}

// marginsOf returns the margins by line, given the comments by line.
func marginsOf(text string, comments map[int]string) map[int]Margin {
	margins := map[int]Margin{}
	var m Margin
	number := 0
	for line := range strings.Lines(text) {
		number++
		comment, has := comments[number]
		switch line = strings.TrimSpace(line); {
		case line == "":
			m.Gap = true
		case has && line[0] == '#':
			m.Above = append(m.Above, comment)
		case has || m.Gap || m.Above != nil:
			m.Beside = comment
			margins[number], m = m, Margin{}
		}
	}
	return margins
}
