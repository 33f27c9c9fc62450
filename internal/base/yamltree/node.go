// Package yamltree reads YAML into a tree of text that remembers positions and
// key order. Scalars stay as typed, so that clause 6.10 is not the number 6.1.
//
// Every character is understood or refused: the tree is laid against the file,
// and only white space, comments and punctuation may be left over.
package yamltree

import "example.com/shall/internal/base/diag"

// Limits on a file, far above any real table.
const (
	MaxBytes = 1 << 20
	maxDepth = 32
	maxNodes = 200_000 // with aliases expanded
	maxKeys  = 2000    // in one mapping, where a look-up tries each

	maxOddAnchors = 32 // each costs a search through the file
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
	Text    string // free of controls, but for line feeds; Reader.Text joins its lines
	Items   []*Node
	Entries []Entry
	Layout

	unfolded string // see Unfolded

	indent int // columns between Pos and the text; negative when the text spans lines
	size   int // nodes and text beneath, with aliases expanded
	depth  int
	null   bool // a word that YAML has for nothing, kept as typed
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
