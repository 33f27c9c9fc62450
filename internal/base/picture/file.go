package picture

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"example.com/shall/internal/base/textfile"
)

// Write puts a figure at path, in the format that the path's ending names. It
// replaces no file but a figure of ours.
func Write(path string, render func(format string) ([]byte, error)) error {
	data, err := render(strings.ToLower(filepath.Ext(path)))
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return textfile.Write(path, data, Ours)
}

// MermaidHeader opens a Mermaid file, with a title in some parts.
func MermaidHeader(title ...string) string {
	// Mermaid looks for directives even here, and has no escape for what looks like a tag.
	quoted := strings.NewReplacer("%", `\x25`, "<", "‹", ">", "›").Replace(strconv.Quote(textfile.Plain(strings.Join(title, " — "))))
	return fmt.Sprintf("---\n# %s\ntitle: %s\n---\n", Mark, quoted)
}

// Mermaid returns text that Mermaid shows as it is: whatever could be syntax,
// HTML or Markdown becomes a numbered entity.
func Mermaid(text string) string {
	var b strings.Builder
	for _, r := range textfile.Plain(text) {
		if r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,-=!()/+?'", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}
