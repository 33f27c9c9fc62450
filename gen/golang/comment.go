package golang

import (
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"
)

const commentWidth = 88

// oneLine makes a table's text fit for a comment: nothing in the result can end
// the comment, reorder it on screen, or be taken for a build constraint.
func oneLine(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsPrint(r) })
	return strings.ReplaceAll(strings.Join(words, " "), "+build", "+ build")
}

// commentLines wraps paragraphs, leaving out empty ones. The space after each
// "//" keeps a line from being a directive.
func commentLines(paragraphs ...string) []string {
	var lines []string
	for _, p := range paragraphs {
		for i, word := range strings.Fields(oneLine(p)) {
			if i == 0 && lines != nil {
				lines = append(lines, "//")
			}
			if i == 0 || len(lines[len(lines)-1])+len(word) >= commentWidth {
				lines = append(lines, "//")
			}
			lines[len(lines)-1] += " " + word
		}
	}
	return lines
}

// comment is some paragraphs, to stand before a declaration.
func comment(paragraphs ...string) jen.Code {
	return stacked(codes(commentLines(paragraphs...), jen.Comment)...)
}

// remark is a comment at the end of a line, or nothing.
func remark(text string) jen.Code {
	text = oneLine(text)
	return onlyIf(text != "", jen.Comment("// "+text)) // without the slashes, jennifer would let "/*" through
}

// titled ends a sentence, with a title after a colon if there is one.
func titled(start, title string) string {
	if title = oneLine(title); title != "" {
		start += ": " + title
	}
	return strings.TrimSuffix(start, ".") + "."
}
