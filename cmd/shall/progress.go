package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"example.com/shall/internal/base/safetext"
)

// progress redraws one line on a terminal, and draws nothing elsewhere.
type progress struct {
	terminal *os.File
	last     time.Time
	drawn    int
}

func newProgress(w io.Writer) *progress { return &progress{terminal: terminal(w), last: time.Now()} }

// terminal returns the terminal that w writes to, or nil.
func terminal(w io.Writer) *os.File {
	if safe, ok := w.(*safetext.Writer); ok {
		w = safe.Unwrap()
	}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return f
	}
	return nil
}

// show draws at most five times a second, so quick work shows nothing.
func (p *progress) show(format string, args ...any) {
	if p.terminal == nil || time.Since(p.last) < 200*time.Millisecond {
		return
	}
	line := safetext.Line(fmt.Sprintf(format, args...))
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	fmt.Fprintf(p.terminal, "\r%-*s", p.drawn, line)
	p.last, p.drawn = time.Now(), len(line)
}

// now draws at once, for the start of work that reports no progress of its own.
func (p *progress) now(format string, args ...any) {
	p.last = time.Time{}
	p.show(format, args...)
}

func (p *progress) clear() {
	if p.drawn > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}
