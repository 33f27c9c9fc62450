package yamltree

import (
	"fmt"
	"regexp"
	"sort"
	"strings"

	"example.com/shall/internal/base/diag"
)

const (
	secondDocument = "a second YAML document starts here; keep one to a file"
	lostAnchor     = "alias *%s has no anchor &%[1]s before it"
)

var (
	tooDeep       = fmt.Sprintf("nested deeper than the limit of %d levels", maxDepth)
	libraryPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)
	unknownAnchor = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
)

// failingLine returns the index of the line that causes an error. The library
// often names the enclosing block, so we look for the fewest lines that fail alike.
func failingLine(text string, err error) int {
	lines := strings.SplitAfter(text, "\n")
	return sort.Search(len(lines)-1, func(i int) bool {
		_, early := decode(strings.Join(lines[:i+1], ""))
		return early != nil && early.Error() == err.Error()
	})
}

// syntaxError places and words an error of the library.
func syntaxError(file, text string, err error) error {
	lines, at := strings.SplitAfter(text, "\n"), failingLine(text, err)
	cause := libraryPrefix.ReplaceAllString(err.Error(), "")
	line := lines[at]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	pos := diag.Pos{File: file, Line: at + 1, Column: len(indent) + 1}
	if alias := unknownAnchor.FindStringSubmatch(cause); alias != nil {
		return diag.Error{Pos: pos, Message: fmt.Sprintf(lostAnchor, alias[1])}
	}
	switch {
	case strings.Contains(cause, "max depth"):
		return diag.Error{Pos: pos, Message: tooDeep}
	case strings.Contains(cause, "<document start>") && strings.Contains("\n"+strings.Join(lines[:at], ""), "\n..."):
		return diag.Error{Pos: pos, Message: secondDocument}
	case strings.Contains(indent, "\t"):
		cause += "; indent with spaces, not tabs"
	case at > 0 && strings.Contains(lines[at-1], ":\u00a0"): // which makes that line the start of this key
		pos.Line, pos.Column, cause = at, 1, "a no-break space follows the colon; type a plain one"
	case strings.HasPrefix(line, "```"):
		cause = "this line is a Markdown fence; remove it, and the one at the end"
	case strings.Contains(line, "\u00a0"):
		cause += "; the line holds a no-break space"
	case strings.Contains(cause, "end of stream"), strings.Contains(cause, "document indicator"):
		cause = "a quote that opens on this line is never closed"
	case strings.Contains(cause, "tag"), strings.Contains(line, ": !"):
		cause += "; " + leadingTag
	case strings.Contains(cause, "expected ','"):
		cause += "; close the bracket, or put quotes around text that holds brackets or \": \""
	case strings.Contains(cause, "mapping values") && strings.Count(line, ": ") > 1:
		cause += `; put quotes around text that holds ": "`
	case strings.Contains(cause, "escape"):
		cause += "; put text that holds a backslash in single quotes"
	case strings.Contains(cause, "cannot start"), strings.Contains(cause, "alphabetic"):
		cause += "; put quotes around text that starts with a sign"
	default:
		cause += "; check the indentation and the quotes, here and on the line before"
	}
	return diag.Error{Pos: pos, Message: "not valid YAML: " + cause}
}
