package wordpattern

import (
	"fmt"
	"iter"
	"strings"
)

// Pattern is a phrase to match. Its words are keys: lower case, with no articles
// or hyphens. A * stands for one word or more, and a word in capitals for one
// word of that Class. Both are parts, numbered from the left; the choices of one
// bracket share their numbers.
type Pattern struct{ start *node }

// node is a word to match or, with choices, a fork. Nil ends the pattern.
type node struct {
	word    string
	part    int // or -1
	next    *node
	choices []*node
}

var spaced = strings.NewReplacer("[", " [ ", "]", " ] ", "(", " ( ", ")", " ) ", "|", " | ")

// Must makes a Pattern of a phrase that is known to be well formed.
func Must(phrase string) Pattern {
	c := compiler{rest: strings.Fields(spaced.Replace(phrase))}
	link := c.choice()
	if len(c.rest) > 0 {
		panic(fmt.Sprintf("pattern %q: nothing opens its %q", phrase, c.rest[0]))
	}
	return Pattern{link(nil)}
}

type compiler struct {
	rest  []string
	parts int
}

// linker puts a piece of a pattern before what follows it.
type linker func(next *node) *node

func (c *compiler) choice() linker {
	first, most := c.parts, c.parts
	var all []linker
	for {
		c.parts = first
		all = append(all, c.sequence())
		if most = max(most, c.parts); len(c.rest) == 0 || c.rest[0] != "|" {
			break
		}
		c.rest = c.rest[1:]
	}
	if c.parts = most; len(all) == 1 {
		return all[0]
	}
	return func(next *node) *node {
		fork := &node{}
		for _, link := range all {
			fork.choices = append(fork.choices, link(next))
		}
		return fork
	}
}

func (c *compiler) sequence() linker {
	if len(c.rest) == 0 || strings.Contains("|])", c.rest[0]) {
		return func(next *node) *node { return next }
	}
	word := c.rest[0]
	c.rest = c.rest[1:]
	var head linker
	switch word {
	case "(", "[":
		inner := c.choice()
		c.rest, head = c.rest[1:], inner
		if word == "[" {
			head = func(next *node) *node { return &node{choices: []*node{inner(next), next}} }
		}
	default:
		part := -1
		if word == "*" || word != strings.ToLower(word) {
			part = c.parts
			c.parts++
		}
		head = func(next *node) *node { return &node{word: word, part: part, next: next} }
	}
	tail := c.sequence()
	return func(next *node) *node { return head(tail(next)) }
}

// maxParts lets the parts of a match stay on the stack.
const maxParts = 8

// Parts holds what each star or class stands for, or nil where it is left out.
type Parts [maxParts]Words

// walk calls done with the words left over by each way through the pattern, and
// returns false once done has.
func (n *node) walk(ws Words, parts *Parts, done func(rest Words) bool) bool {
	for n != nil && n.choices == nil && n.part < 0 {
		if len(ws) == 0 || ws[0].Key != n.word {
			return true
		}
		n, ws = n.next, ws[1:]
	}
	switch {
	case n == nil:
		return done(ws)
	case n.choices != nil:
		for _, c := range n.choices {
			if !c.walk(ws, parts, done) {
				return false
			}
		}
		return true
	}
	longest := len(ws)
	if n.word != "*" {
		if longest = 1; len(ws) == 0 || ws[0].Class != n.word {
			return true
		}
	}
	for i := 1; i <= longest; i++ {
		if parts[n.part] = ws[:i:i]; !n.next.walk(ws[i:], parts, done) {
			return false
		}
	}
	parts[n.part] = nil
	return true
}

// Matches yields the parts for each way in which the pattern covers all of ws,
// the shortest first part first. They are reused.
func (p Pattern) Matches(ws Words) iter.Seq[*Parts] {
	return func(yield func(*Parts) bool) {
		var parts Parts
		p.start.walk(ws, &parts, func(rest Words) bool { return len(rest) > 0 || yield(&parts) })
	}
}

// Match returns the parts of the first way in which the pattern covers all of ws.
func (p Pattern) Match(ws Words) (parts Parts, ok bool) {
	ok = !p.start.walk(ws, &parts, func(rest Words) bool { return len(rest) > 0 })
	return parts, ok
}

// Is reports whether the pattern covers all of ws.
func (p Pattern) Is(ws Words) bool {
	_, ok := p.Match(ws)
	return ok
}

// Cut removes from the start of ws the most that the pattern covers.
func (p Pattern) Cut(ws Words) (rest Words, found bool) {
	var parts Parts
	rest = ws
	p.start.walk(ws, &parts, func(left Words) bool {
		if found = true; len(left) < len(rest) {
			rest = left
		}
		return true
	})
	return rest, found
}

// Trim is Cut for a start that need not be there.
func (p Pattern) Trim(ws Words) Words {
	rest, _ := p.Cut(ws)
	return rest
}

// CutEnd is Cut for the end of ws.
func (p Pattern) CutEnd(ws Words) (rest Words, found bool) {
	for i := range ws {
		if p.Is(ws[i:]) {
			return ws[:i:i], true
		}
	}
	return ws, false
}

// TrimEnd is CutEnd for an end that need not be there.
func (p Pattern) TrimEnd(ws Words) Words {
	rest, _ := p.CutEnd(ws)
	return rest
}
