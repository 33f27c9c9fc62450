package yamltree

import (
	"cmp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Unfolded is Text, but if it holds "//", with a line feed for each space that
// YAML made of a line end. A comment can then end where its line does in the file.
func (n *Node) Unfolded() string { return cmp.Or(n.unfolded, n.Text) }

// unfold finds each word of a scalar in the file, to see which begin a line.
func (c *converter) unfold(text string, from *yaml.Node) string {
	if !strings.Contains(text, "//") || from.Style&yaml.LiteralStyle != 0 {
		return ""
	}
	line := from.Line - 1
	rest := []rune(c.lines[line])
	if rest = rest[min(from.Column-1, len(rest)):]; from.Style&yaml.FoldedStyle != 0 {
		rest = nil // the text begins on the next line
	}
	source, unfolded, offset := string(rest), []byte(text), 0
	for word := range strings.SplitAfterSeq(text, " ") {
		for _, part := range strings.Fields(word) {
			_, after, found := strings.Cut(source, part)
			for ahead := line + 1; !found && ahead < len(c.lines); ahead++ {
				next := strings.TrimLeft(c.lines[ahead], " \t")
				if after, found = strings.CutPrefix(next, part); found {
					if line = ahead; offset > 0 && strings.HasPrefix(word, part) {
						unfolded[offset-1] = '\n'
					}
				} else if next != "" {
					break // the word is spelt otherwise in the file, with an escape
				}
			}
			if found {
				source = after
			}
		}
		offset += len(word)
	}
	return string(unfolded)
}
