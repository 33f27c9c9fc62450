package console

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"example.com/shall/internal/base/diag"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/ue"
)

// Commands lists what can be typed.
const Commands = "call, accept, reject, release, floor, status, counters, help, quit"

// request is a command that acts on one group.
type request struct {
	name    string
	allowed func(ue.Status) bool
	do      func(c *console, group string) error
}

var requests = []request{
	{"call", func(s ue.Status) bool { return s.CanCall }, func(c *console, g string) error { return c.ue.Call(g, c.sources...) }},
	{"accept", func(s ue.Status) bool { return s.CanAccept }, func(c *console, g string) error { return c.ue.Accept(g) }},
	{"reject", func(s ue.Status) bool { return s.CanReject }, func(c *console, g string) error { return c.ue.Reject(g) }},
	{"release", func(s ue.Status) bool { return s.CanRelease }, func(c *console, g string) error { return c.ue.Release(g) }},
	{"floor", func(s ue.Status) bool { return s.Floor != "" }, func(c *console, g string) error { return c.ue.RequestFloor(g) }},
}

// console joins a UE to a person or a program.
type console struct {
	*printer
	Options
	closers []func() error
	ue      *ue.UE
	sources []media.Source
	in      io.Reader
	screen  *term.Terminal // nil unless a person is typing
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
	if c.Call && !c.request(requests[0], "") {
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
			c.print(lineOf(e))
			if c.Call && e.Kind == ue.Step && e.Call.Outgoing && e.Floor == "" {
				return nil
			}
		case line := <-lines:
			for len(c.ue.Events()) > 0 { // what came before the command is shown before its answer
				c.print(lineOf(<-c.ue.Events()))
			}
			if quit := c.obey(strings.Fields(strings.TrimPrefix(line, "\ufeff"))); quit {
				return nil
			}
		}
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
	in, _ := c.in.(*os.File)
	out, _ := c.out.(*os.File)
	if !c.json && in != nil && out != nil && term.IsTerminal(int(out.Fd())) {
		if state, err := term.MakeRaw(int(in.Fd())); err == nil {
			c.screen = term.NewTerminal(struct {
				io.Reader
				io.Writer
			}{in, out}, c.prompt())
			if width, height, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
				_ = c.screen.SetSize(width, height)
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
	lines := make(chan string)
	go func() {
		for line := ""; line != "quit"; {
			var err error
			if line, err = read(); err != nil && c.screen == nil {
				return
			} else if err != nil {
				line = "quit"
			}
			select {
			case lines <- line:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines, restore
}

func (c *console) obey(words []string) (quit bool) {
	if len(words) == 0 {
		return false
	}
	name := strings.ToLower(words[0])
	i := slices.IndexFunc(requests, func(r request) bool { return r.name == name })
	switch {
	case i >= 0 && len(words) <= 2:
		c.request(requests[i], strings.Join(words[1:], ""))
	case i >= 0:
		c.note("error", "%s takes at most one group", name)
	case name == "quit":
		return true
	case name == "counters":
		c.counters()
	case name == "help":
		c.note("help", "%s; name the group after a command if it could mean several", Commands)
	case name == "status":
		for _, g := range c.groups {
			s, _ := c.ue.Status(g.ID)
			c.print(lineOf(ue.Event{Kind: "status", Group: g.ID, State: s.State, Floor: s.Floor, Call: s.Call, Text: strings.Join(offered(s), ", ")}))
		}
	default:
		c.note("error", "unknown command %.40q%s", words[0], diag.Suggest(name, strings.Split(Commands, ", ")))
	}
	return false
}

// request acts on the named group, or else on the only one where it can be obeyed.
func (c *console) request(r request, name string) (obeyed bool) {
	var matches, names []string
	for _, g := range c.groups {
		s, _ := c.ue.Status(g.ID)
		if name == g.ID || name == c.short[g.ID] || name == "" && (r.allowed(s) || len(c.groups) == 1) {
			matches = append(matches, g.ID)
		}
		names = append(names, c.short[g.ID])
	}
	switch {
	case len(matches) == 0 && name != "":
		c.note("error", "this UE has no group %.80q%s", name, diag.Suggest(name, names))
	case len(matches) == 0:
		c.note("refused", "no group allows %s now; name one to see why", r.name)
	case len(matches) > 1:
		c.note("error", "%s could mean %d groups; name one, as in \"%[1]s %[3]s\"", r.name, len(matches), c.short[matches[0]])
	default:
		err := r.do(c, matches[0])
		if err != nil && !errors.Is(err, ue.ErrRefused) { // the UE reports a refusal itself
			c.note("error", "%v", err)
		}
		return err == nil
	}
	return false
}

// offered leaves out floor, which a broadcast never grants.
func offered(s ue.Status) (names []string) {
	for _, r := range requests {
		if r.allowed(s) && r.name != "floor" {
			names = append(names, r.name)
		}
	}
	return names
}

// prompt offers what the states allow.
func (c *console) prompt() string {
	const listed = 6
	var state string
	var choices []string
	for _, g := range c.groups {
		s, _ := c.ue.Status(g.ID)
		for _, name := range offered(s) {
			if len(c.groups) > 1 {
				name += " " + c.short[g.ID]
			}
			choices = append(choices, name)
		}
		if len(c.groups) == 1 {
			state = s.State + " "
		}
	}
	if len(choices) > listed {
		choices = append(choices[:listed], "status for more")
	}
	return state + "[" + strings.Join(append(choices, "quit"), ", ") + "]> "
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
	l.Text = fmt.Sprintf("%s in %s, running %s on %s", c.user, strings.Join(places, ", "), l.Table, cmp.Or(c.Interface, "loopback"))
	c.print(l)
}

func (c *console) counters() {
	c.print(line{Event: "counters", Discards: c.ue.Discards()})
}
