package yamltree

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/base/textfile"
)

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
	text = prepare(text)
	docs, err := decode(text)
	for tries := 0; err != nil && strings.Contains(err.Error(), "alphabetic") && tries < maxOddAnchors; tries++ {
		respelt := plainAnchors(text, strings.SplitAfter(text, "\n")[failingLine(text, err)])
		if respelt == text {
			break
		}
		text = respelt
		docs, err = decode(text)
	}
	switch {
	case err != nil:
		return nil, syntaxError(file, text, err)
	case len(docs) == 0:
		return nil, diag.Error{Pos: diag.Pos{File: file, Line: 1}, Message: "the file is empty"}
	case len(docs) > 1:
		return nil, diag.Error{Pos: position(file, docs[1]), Message: secondDocument}
	}
	comments, err := account(file, text, docs[0])
	if err != nil {
		return nil, err
	}
	c := converter{file: file, maxNodes: scale * maxNodes, anchors: map[*yaml.Node]*Node{}, margins: marginsOf(text, comments), lines: strings.Split(text, "\n"), namesNull: namesNull(docs[0])}
	root := c.convert(docs[0], 1)
	return root, c.errs.Err()
}

// decode returns the first two documents that hold anything.
func decode(text string) (docs []*yaml.Node, err error) {
	for d := yaml.NewDecoder(strings.NewReader(text)); len(docs) < 2; {
		var doc yaml.Node
		if err := d.Decode(&doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if !absent(doc.Content[0]) {
			docs = append(docs, doc.Content[0])
		}
	}
	return docs, nil
}

// absent reports whether a value was left out.
func absent(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0 }

func position(file string, n *yaml.Node) diag.Pos {
	return diag.Pos{File: file, Line: n.Line, Column: n.Column}
}

// namesNull reports whether a file has "null" as a key or in a list, as it does
// to declare a name. The word then means that name, and not nothing.
func namesNull(n *yaml.Node) bool {
	for i, child := range n.Content {
		if child.Kind == yaml.ScalarNode && child.Value == "null" && (n.Kind == yaml.SequenceNode || i%2 == 0) || namesNull(child) {
			return true
		}
	}
	return false
}

type converter struct {
	file      string
	lines     []string
	maxNodes  int
	namesNull bool

	anchors map[*yaml.Node]*Node
	margins map[int]Margin // by line, until the line's first scalar takes it
	errs    diag.List
	tooBig  bool
}

func (c *converter) convert(from *yaml.Node, level int) *Node {
	n := &Node{Pos: position(c.file, from), size: 1}
	n.Flow = from.Style&yaml.FlowStyle != 0
	switch {
	case from.Kind == yaml.AliasNode:
		if target := c.anchors[from.Alias]; target != nil {
			return target
		}
		c.errs.Add(n.Pos, lostAnchor, from.Value)
	case from.Kind == yaml.ScalarNode:
		c.scalar(n, from)
		n.unfolded = c.unfold(n.Text, from)
	case level > maxDepth:
		c.overflow(n.Pos, tooDeep)
	case from.Kind == yaml.MappingNode:
		c.mapping(n, from.Content, level)
	default:
		n.Kind = List
		for _, item := range from.Content {
			n.Items = append(n.Items, c.child(n, item, level))
		}
	}
	if from.Anchor != "" {
		c.anchors[from] = n
	}
	return n
}

func (c *converter) scalar(n *Node, from *yaml.Node) {
	if absent(from) {
		return
	}
	if n.Text = from.Value; from.Style == yaml.DoubleQuotedStyle {
		n.Text = strings.ReplaceAll(n.Text, slash, "/")
	}
	n.Text = restore(n.Text)
	n.size += len(n.Text) / 64
	if from.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 {
		n.Text, n.indent = strings.TrimSpace(n.Text), -1
		return
	}
	if n.Quoted = from.Style != 0; n.Quoted {
		n.indent = 1
	} else if n.Text == "~" || n.Text == "null" && !c.namesNull {
		n.Text = ""
	}
	n.null = !n.Quoted && strings.EqualFold(n.Text, "null")
	n.Margin = c.margins[n.Pos.Line]
	delete(c.margins, n.Pos.Line)
	if n.Pos.Column-1+len(from.Value) > len(c.lines[n.Pos.Line-1]) {
		n.indent = -1
	}
}

func (c *converter) overflow(pos diag.Pos, message string) {
	if !c.tooBig {
		c.tooBig = true
		c.errs.Add(pos, "%s", message)
	}
}

func (c *converter) child(parent *Node, from *yaml.Node, level int) *Node {
	n := c.convert(from, level+1)
	parent.size = min(parent.size+n.size, c.maxNodes+1)
	parent.depth = max(parent.depth, n.depth+1)
	if parent.size > c.maxNodes || parent.depth > maxDepth {
		c.overflow(parent.Pos, fmt.Sprintf("with its aliases expanded, this passes the limit of %d values or %d levels", c.maxNodes, maxDepth))
	}
	return n
}

func (c *converter) mapping(n *Node, content []*yaml.Node, level int) {
	n.Kind = Map
	seen := map[string]diag.Pos{}
	for i := 0; i < len(content); i += 2 {
		key, value := c.child(n, content[i], level), c.child(n, content[i+1], level)
		key.Text = safetext.Line(key.Text)
		if n.Flow && !key.Quoted && absent(content[i+1]) {
			key.Text = strings.TrimSuffix(key.Text, ":") // of {a:}, which the library reads as YAML 1.1 does
		}
		if i == 0 {
			n.Pos = key.Pos
		}
		if value.empty() {
			value = &Node{Pos: key.Pos}
		}
		first, repeated := seen[key.Text]
		switch {
		case i/2 == maxKeys && !n.Flow:
			c.errs.Add(key.Pos, "a mapping has more than the limit of %d keys", maxKeys)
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
