// Package yamltree reads YAML into a tree of text that remembers positions and
// key order. Scalars stay as typed, so that clause 6.10 is not the number 6.1.
package yamltree

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
)

// Limits on a file, far above any real table.
const (
	MaxBytes = 1 << 20
	maxDepth = 32
	maxNodes = 200_000 // with aliases expanded
	// The parser's time grows with the square of these.
	maxKeys  = 2000 // in one mapping
	maxEmpty = 2000 // values left out
)

// Kind is the shape of a node.
type Kind int

// The shapes. An empty value is a Scalar with no text.
const (
	Scalar Kind = iota
	List
	Map
)

// Node is a YAML value.
type Node struct {
	Kind    Kind
	Pos     diag.Pos
	Text    string
	Items   []*Node
	Entries []Entry
	Layout

	indent int // columns between Pos and the text; negative when the text spans lines
	size   int // nodes and text beneath, with aliases expanded
	depth  int
}

// Entry is one key of a Map.
type Entry struct{ Key, Value *Node }

// Get returns the value of a key, or nil. A nil node has no keys.
func (n *Node) Get(key string) *Node {
	if n != nil {
		for _, e := range n.Entries {
			if e.Key.Text == key {
				return e.Value
			}
		}
	}
	return nil
}

// At returns the position of a byte of the node's text, as nearly as is known.
func (n *Node) At(offset int) diag.Pos {
	pos := n.Pos
	if n.indent >= 0 && offset > 0 && offset <= len(n.Text) {
		pos.Column += n.indent + len([]rune(n.Text[:offset]))
	}
	return pos
}

// Parse reads one YAML document in any Unicode encoding.
func Parse(file string, data []byte) (*Node, error) { return ParseLarge(file, data, 1) }

// ParseLarge is Parse with the limits on bytes and values multiplied by scale.
func ParseLarge(file string, data []byte, scale int) (*Node, error) {
	if len(data) > scale*MaxBytes {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d KiB", file, scale*MaxBytes>>10)
	}
	text, err := textfile.Decode(file, data)
	if err != nil {
		return nil, err
	}
	c := converter{file: file, anchors: map[string]*Node{}, maxNodes: scale * maxNodes}
	tokens := lexer.Tokenize(text)
	if c.screen(tokens); len(c.errs) > 0 {
		return nil, c.errs.Err()
	}
	c.margins = marginsOf(text, tokens)
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if ye, ok := errors.AsType[yaml.Error](err); ok {
		return nil, diag.Error{Pos: c.pos(ye.GetToken()), Message: "not valid YAML: " + ye.GetMessage() + syntaxHint(text, c.pos(ye.GetToken()).Line)}
	} else if err != nil {
		return nil, fmt.Errorf("%s: not valid YAML: %w", file, err)
	}
	var root *Node
	for _, doc := range parsed.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); directive || doc.Body == nil {
			continue
		}
		if root != nil {
			c.errs.Add(c.pos(doc.Body.GetToken()), secondDocument)
			break
		}
		root = c.convert(doc.Body)
	}
	if root == nil {
		c.errs.Add(diag.Pos{File: file, Line: 1}, "the file is empty")
	}
	return root, c.errs.Err()
}

func syntaxHint(text string, line int) string {
	lines := strings.Split(text, "\n")
	if line < 1 || line > len(lines) {
		return ""
	}
	switch l := lines[line-1]; {
	case strings.Contains(l[:len(l)-len(strings.TrimLeft(l, " \t"))], "\t"):
		return "; indent with spaces, not tabs"
	case strings.Contains(l, "\u00a0"):
		return "; the line holds a no-break space"
	case strings.Count(l, ": ") > 1:
		return `; put quotes around text that holds ": "`
	}
	return ""
}

type converter struct {
	file    string
	anchors map[string]*Node
	errs    diag.List
	tooBig  bool
	margins map[int]Margin // by line, until the line's first scalar takes it

	maxNodes int
}

func (c *converter) pos(t *token.Token) diag.Pos {
	if t == nil || t.Position == nil {
		return diag.Pos{File: c.file, Line: 1}
	}
	return diag.Pos{File: c.file, Line: t.Position.Line, Column: t.Position.Column}
}

func (c *converter) convert(from ast.Node) *Node {
	n := &Node{Pos: c.pos(from.GetToken()), size: 1}
	switch from := from.(type) {
	case *ast.AnchorNode:
		n = c.convert(from.Value)
		c.anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if target := c.anchors[name]; target != nil {
			return target
		}
		c.errs.Add(n.Pos, "alias *%s has no anchor &%s before it", name, name)
	case *ast.MappingNode:
		n.Flow = from.IsFlowStyle
		c.mapping(n, from.Values)
	case *ast.MappingValueNode:
		n.Flow = from.IsFlowStyle
		c.mapping(n, []*ast.MappingValueNode{from})
	case *ast.MappingKeyNode:
		return c.convert(from.Value)
	case *ast.SequenceNode:
		n.Kind, n.Flow = List, from.IsFlowStyle
		for _, v := range from.Values {
			n.Items = append(n.Items, c.child(n, v))
		}
	case *ast.NullNode:
	case *ast.LiteralNode:
		n.Text, n.indent = strings.TrimSpace(from.Value.Value), -1
	default:
		t := from.GetToken()
		n.Text = t.Value
		if t.Type == token.DoubleQuoteType || t.Type == token.SingleQuoteType {
			n.indent, n.Quoted = 1, true
		}
		n.Margin = c.margins[n.Pos.Line]
		delete(c.margins, n.Pos.Line)
		if strings.Contains(strings.TrimSpace(t.Origin), "\n") {
			n.indent = -1
		}
	}
	n.size += len(n.Text) / 64
	return n
}

func (c *converter) child(parent *Node, from ast.Node) *Node {
	if from == nil {
		return &Node{Pos: parent.Pos}
	}
	n := c.convert(from)
	parent.size = min(parent.size+n.size, c.maxNodes+1)
	parent.depth = max(parent.depth, n.depth+1)
	if !c.tooBig && (parent.size > c.maxNodes || parent.depth > maxDepth) {
		c.tooBig = true
		c.errs.Add(parent.Pos, "with its aliases expanded, this passes the limit of %d values or %d levels", c.maxNodes, maxDepth)
	}
	return n
}

func (c *converter) mapping(n *Node, values []*ast.MappingValueNode) {
	n.Kind = Map
	seen := map[string]diag.Pos{}
	for i, v := range values {
		key, value := c.child(n, v.Key), c.child(n, v.Value)
		if i == 0 {
			n.Pos = key.Pos
		}
		if value.Kind == Scalar && value.Text == "" {
			value = &Node{Pos: key.Pos}
		}
		first, repeated := seen[key.Text]
		switch {
		case key.Kind != Scalar:
			c.errs.Add(key.Pos, "a key must be plain text")
		case key.Text == "<<":
			c.errs.Add(key.Pos, "merge keys (<<) are not read; write the keys out")
		case repeated:
			c.errs.Add(key.Pos, "key %q is already given on line %d; remove one", key.Text, first.Line)
		default:
			seen[key.Text] = key.Pos
			n.Entries = append(n.Entries, Entry{key, value})
		}
	}
}
