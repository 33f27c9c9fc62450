package safetext

import (
	"io"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Writer passes text on with all spelt out that a terminal or a CI runner would
// obey: controls, "::" at the start of a line, and "##[" or "##word[" anywhere.
// JSON keeps its value. It is safe for concurrent use.
type Writer struct {
	to io.Writer

	mu      sync.Mutex
	partial []byte // the start of a character that the next write ends
	begun   bool   // the line has more than white space
	colon   bool   // and that is one colon
	hashes  int    // how many came last, but for letters after two
}

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) *Writer { return &Writer{to: w} }

// Unwrap returns the writer beneath, for a caller that draws on a terminal.
func (w *Writer) Unwrap() io.Writer { return w.to }

func (w *Writer) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	rest, out := slices.Concat(w.partial, p), make([]byte, 0, len(p))
	for utf8.FullRune(rest) {
		r, size := utf8.DecodeRune(rest)
		rest = rest[size:]
		endsLine := r == '\r' && len(rest) > 0 && rest[0] == '\n'
		if w.commands(r) || acts(r) && !endsLine {
			out = append(out, spelt(r)...)
		} else {
			out = utf8.AppendRune(out, r) // U+FFFD for a stray byte, which could be a C1 control
		}
	}
	w.partial = rest
	if _, err := w.to.Write(out); err != nil {
		return 0, err
	}
	return len(p), nil
}

// commands follows the line, and reports whether r would open a runner's command.
func (w *Writer) commands(r rune) bool {
	opens := r == ':' && w.colon || r == '[' && w.hashes >= 2
	w.colon = r == ':' && !w.begun
	w.begun = r != '\n' && (w.begun || !unicode.IsSpace(r))
	if r == '#' {
		w.hashes++
	} else if w.hashes < 2 || !unicode.IsLetter(r) {
		w.hashes = 0
	}
	return opens
}
