package yamltree

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"example.com/shall/internal/base/diag"
)

const leadingTag = "YAML reads a leading ! as a tag; put the whole value in quotes"

// account lays a document against its text, and refuses the first character that
// is in no value and is not white space, a comment or punctuation. So nothing is
// lost, whatever the library passes over. It returns the comments by line.
func account(file, text string, root *yaml.Node) (map[int]string, error) {
	c := cursor{rest: text, pos: diag.Pos{File: file, Line: 1, Column: 1}, comments: map[int]string{}}
	if c.value(root) && c.between(func() bool { return c.rest == "" }) {
		return c.comments, nil
	}
	if c.peek() == '!' {
		return nil, diag.Error{Pos: c.pos, Message: leadingTag}
	}
	return nil, diag.Error{Pos: c.pos, Message: "YAML would pass over what stands here; remove it, or put the whole value in quotes"}
}

// cursor moves through the text. A method that reports false leaves it at the fault.
type cursor struct {
	rest     string
	pos      diag.Pos
	comments map[int]string
}

func (c *cursor) peek() rune {
	r, _ := utf8.DecodeRuneInString(c.rest)
	return r
}

func (c *cursor) next() rune {
	r, size := utf8.DecodeRuneInString(c.rest)
	c.rest = c.rest[size:]
	if c.pos.Column++; r == '\n' {
		c.pos.Line, c.pos.Column = c.pos.Line+1, 1
	}
	return r
}

func (c *cursor) skip(while func(rune) bool) string {
	start := c.rest
	for c.rest != "" && while(c.peek()) {
		c.next()
	}
	return start[:len(start)-len(c.rest)]
}

func white(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }

func inName(r rune) bool { return r == '_' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// between passes what may stand between values, until done.
func (c *cursor) between(done func() bool) bool {
	for !done() {
		switch r := c.peek(); {
		case r == '#':
			c.comment()
		case r == '&':
			c.next()
			c.skip(inName)
		case white(r) || strings.ContainsRune("-?:,[]{}.", r):
			c.next()
		default:
			return false
		}
	}
	return true
}

func (c *cursor) comment() {
	c.next()
	c.comments[c.pos.Line] = strings.TrimSpace(restore(c.skip(func(r rune) bool { return r != '\n' })))
}

func (c *cursor) value(n *yaml.Node) bool {
	for _, child := range n.Content {
		if !c.value(child) {
			return false
		}
	}
	if n.Kind == yaml.MappingNode || n.Kind == yaml.SequenceNode || absent(n) {
		return true
	}
	if !c.between(func() bool { return c.pos.Line > n.Line || c.pos.Line == n.Line && c.pos.Column >= n.Column }) ||
		!c.between(func() bool { return !white(c.peek()) && c.peek() != '&' && c.peek() != '#' }) {
		return false
	}
	switch first := c.peek(); {
	case first == '!':
		return false
	case n.Kind == yaml.AliasNode:
		return c.letters("*" + n.Value)
	case first == '"' || first == '\'':
		return c.quoted()
	case first == '|' || first == '>':
		c.skip(func(r rune) bool { return r != '\n' && r != '#' }) // the library has checked the header
		if c.peek() == '#' {
			c.comment()
		}
	}
	return c.letters(n.Value)
}

// letters passes a text, whose white space may have been folded.
func (c *cursor) letters(text string) bool {
	for _, r := range text {
		if white(r) {
			continue
		}
		if c.skip(white); c.peek() != r {
			return false
		}
		c.next()
	}
	return true
}

// quoted passes a text in quotes, all of which is the value.
func (c *cursor) quoted() bool {
	for quote := c.next(); c.rest != ""; {
		switch r := c.next(); {
		case quote == '"' && r == '\\', quote == '\'' && r == quote && c.peek() == quote:
			c.next()
		case r == quote:
			return true
		}
	}
	return false
}
