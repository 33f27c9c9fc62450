package console

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"example.com/shall/runtime/media"
	"example.com/shall/runtime/ue"
)

// console joins a UE to a person or a program.
type console struct {
	*printer
	Options
	closers []func() error
	ue      *ue.UE
	sources []media.Source
	in      io.Reader
	screen  *term.Terminal // nil unless a person is typing
	width   int
	button  talkButton
	shown   map[string]string // see routine
}

func (c *console) run(ctx context.Context) (err error) {
	// END must go out even if nobody reads what we print.
	defer context.AfterFunc(ctx, func() { _ = c.ue.Close() })()
	defer func() {
		err = errors.Join(err, c.ue.Close())
		for e := range c.ue.Events() {
			c.print(lineOf(e))
		}
		c.counters()
	}()
	var lines <-chan string
	if !c.Call {
		var restore func()
		lines, restore = c.readLines(ctx)
		defer restore()
	}
	c.ready()
	if c.Call && !c.request(ue.Broadcast, "") {
		return ue.ErrRefused
	}
	for {
		if c.screen != nil && len(c.ue.Events()) == 0 {
			c.unlessStuck(func() {
				c.screen.SetPrompt(c.prompt())
				_, _ = c.screen.Write(nil) // redraws it
			})
		}
		select {
		case e, open := <-c.ue.Events():
			if !open {
				return nil
			}
			c.show(e)
			if c.Call && e.Kind == ue.Step && e.Standing == nil && e.Call.Outgoing && e.Floor == "" {
				return nil
			}
		case <-c.button.lifted:
			c.lift()
		case line := <-lines:
			for len(c.ue.Events()) > 0 { // what came before the command is shown before its answer
				c.show(<-c.ue.Events())
			}
			if c.screen != nil && line == talkKey {
				c.tap()
			} else if quit := c.obey(strings.Fields(strings.TrimPrefix(line, "\ufeff"))); quit {
				return nil
			}
		}
	}
}

func (c *console) show(e ue.Event) {
	if c.screen == nil || !c.routine(e) {
		c.print(lineOf(e))
	}
}

// readLines edits lines itself on a terminal, so that an event does not break up
// what is being typed. There Ctrl-C and Ctrl-D arrive as the end of input.
func (c *console) readLines(ctx context.Context) (_ <-chan string, restore func()) {
	ctx, cancel := context.WithCancel(ctx)
	reader := bufio.NewReader(c.in)
	read := func() (string, error) {
		line, more, err := reader.ReadLine()
		text := string(line)
		for more && err == nil { // the start of an overlong line is enough to refuse it
			_, more, err = reader.ReadLine()
		}
		return text, err
	}
	restore = cancel
	lines := make(chan string)
	pass := func(line string) bool {
		select {
		case lines <- line:
			return true
		case <-ctx.Done():
			return false
		}
	}
	in, _ := c.in.(*os.File)
	out, _ := c.out.(*os.File)
	if !c.json && in != nil && out != nil && term.IsTerminal(int(out.Fd())) {
		if state, err := term.MakeRaw(int(in.Fd())); err == nil {
			c.width, c.shown = 80, map[string]string{}
			c.screen = term.NewTerminal(struct {
				io.Reader
				io.Writer
			}{in, out}, c.prompt())
			if width, height, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
				c.width, _ = width, c.screen.SetSize(width, height)
			}
			c.screen.AutoCompleteCallback = func(line string, _ int, key rune) (string, int, bool) {
				return "", 0, line == "" && string(key) == talkKey && pass(talkKey)
			}
			c.redirect(c.screen)
			read, restore = c.screen.ReadLine, func() {
				cancel()
				c.redirect(out)
				c.unlessStuck(func() { fmt.Fprint(out, "\r\x1b[K") })
				_ = term.Restore(int(in.Fd()), state)
			}
		}
	}
	go func() {
		for line := ""; line != "quit"; {
			var err error
			if line, err = read(); err != nil && c.screen == nil {
				return
			} else if err != nil {
				line = "quit"
			}
			if !pass(line) {
				return
			}
		}
	}()
	return lines, restore
}

func (c *console) ready() {
	s, _ := c.ue.Status(c.groups[0].ID)
	l := line{Event: "ready", State: s.State, User: c.user, Table: c.ue.Table()}
	var places []string
	for _, g := range c.groups {
		l.Groups, places = append(l.Groups, g.ID), append(places, fmt.Sprintf("%s at %s", g.ID, g.Address))
	}
	if len(places) > 3 {
		places = []string{fmt.Sprintf("%d groups", len(places))}
	}
	running := c.ue.Whole()
	if running != l.Table {
		running += " with " + l.Table
	}
	l.Text = fmt.Sprintf("%s in %s, running %s on %s", c.user, strings.Join(places, ", "), running, cmp.Or(c.Interface, "loopback"))
	if own := c.ue.Address(); own.IsValid() {
		l.Address, l.Text = own.String(), l.Text+" at "+own.String()
	}
	if c.screen != nil {
		l.Text += "; the space bar is the talk button"
	}
	c.print(l)
}

func (c *console) counters() {
	c.print(line{Event: "counters", Discards: c.ue.Discards()})
}
