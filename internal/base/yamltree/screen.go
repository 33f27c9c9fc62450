package yamltree

import "github.com/goccy/go-yaml/token"

const secondDocument = "a second YAML document starts here; keep one to a file"

// screening follows the shape of a file through its tokens.
type screening struct {
	blocks         []block
	flows          []token.Type // the brackets that are open
	markers, empty int
}

type block struct{ column, keys int }

// screen refuses, from the tokens alone, what would make the parser slow or
// mislead it.
func (c *converter) screen(tokens token.Tokens) {
	var s screening
	for _, t := range tokens {
		if t.Type == token.TagType {
			c.errs.Add(c.pos(t), "YAML reads a leading ! as a tag; put the whole value in quotes")
		}
		switch s.follow(t); {
		case s.markers > 3: // one document has at most --- before it, and ... and --- after
			c.errs.Add(c.pos(t), secondDocument)
		case s.empty > maxEmpty:
			c.errs.Add(c.pos(t), "more than the limit of %d values are left empty", maxEmpty)
		case len(s.blocks) > 0 && s.blocks[len(s.blocks)-1].keys > maxKeys:
			c.errs.Add(c.pos(t), "a mapping has more than the limit of %d keys", maxKeys)
		case len(s.blocks)+len(s.flows) > maxDepth:
			c.errs.Add(c.pos(t), "nested deeper than the limit of %d levels", maxDepth)
		default:
			continue
		}
		return
	}
}

func (s *screening) follow(t *token.Token) {
	switch t.Type {
	case token.DocumentHeaderType, token.DocumentEndType:
		s.markers++
	case token.SequenceStartType, token.MappingStartType:
		s.flows = append(s.flows, t.Type)
	case token.CollectEntryType, token.SequenceEndType, token.MappingEndType:
		s.endFlowEntry(t)
	case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
		if len(s.flows) == 0 {
			s.startBlockEntry(t)
		}
	}
}

// endFlowEntry counts the empty values of {a: } and {a}.
func (s *screening) endFlowEntry(t *token.Token) {
	if len(s.flows) == 0 {
		return
	}
	before := t.Prev.PreviousType()
	bare := s.flows[len(s.flows)-1] == token.MappingStartType && t.Prev.Indicator != token.FlowCollectionIndicator &&
		(before == token.MappingStartType || before == token.CollectEntryType)
	if bare || t.Prev.Type == token.MappingValueType {
		s.empty++
	}
	if t.Type != token.CollectEntryType {
		s.flows = s.flows[:len(s.flows)-1]
	}
}

func (s *screening) startBlockEntry(t *token.Token) {
	column, isKey := t.Position.Column, t.Type == token.MappingValueType
	if isKey && t.Prev != nil {
		column = t.Prev.Position.Column
	}
	for len(s.blocks) > 0 && s.blocks[len(s.blocks)-1].column > column {
		s.blocks = s.blocks[:len(s.blocks)-1]
	}
	if len(s.blocks) == 0 || s.blocks[len(s.blocks)-1].column < column {
		s.blocks = append(s.blocks, block{column: column})
	}
	if isKey {
		s.blocks[len(s.blocks)-1].keys++
	}
	next := t.Next
	for next != nil && next.Type == token.CommentType {
		next = next.Next
	}
	// A key's list may start in the key's own column.
	if next == nil || next.Position.Column < column || next.Position.Column == column && (!isKey || next.Type != token.SequenceEntryType) {
		s.empty++
	}
}
