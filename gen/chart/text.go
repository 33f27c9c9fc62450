package chart

import (
	"fmt"
	"strings"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/base/textfile"
)

// dialect is a chart language, as a format for each of its statements. Actors
// are called a0, a1 and so on, since their own names may be its keywords.
type dialect struct {
	escape        func(string) string
	newline       string
	actor         string // actor, text
	action, state string // actor, text
	arrow, lost   string // sender, receiver, text
	time, note    string // last actor, text
	loop          string // last actor, text
	end           string // of the loop
}

var mermaid = dialect{
	escape: picture.Mermaid, newline: "<br>",
	actor: "participant a%d as %s", action: "Note over a%d: %s", state: "Note over a%d: state %s",
	arrow: "a%d->>a%d: %s", lost: "a%d--xa%d: %s",
	time: "Note over a0,a%d: t = %s", note: "Note over a0,a%d: %s", loop: "loop %[2]s", end: "end",
}

var mscGenerator = dialect{
	// In a label, a backslash makes each of these a plain character.
	escape: func(text string) string {
		return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "#", `\#`, "{", `\{`, "}", `\}`, "[", `\[`, "]", `\]`, ";", `\;`).Replace(textfile.Plain(text))
	},
	newline: `\n`,
	actor:   `a%d [label="%s"];`, action: `box a%[1]d--a%[1]d [label="%[2]s"];`, state: `box a%[1]d--a%[1]d [label="%[2]s", line.corner=bevel, line.radius=8];`,
	arrow: `a%d->a%d [label="%s"];`, lost: `a%d->*a%d [label="%s"];`,
	time: `--- [label="t = %[2]s"];`, note: `box a0==a%d [label="%s"];`, loop: `box a0..a%d [label="%s"] {`, end: "};",
}

func (c *Chart) mermaid() []byte {
	// Mermaid cuts a long title off, so the rest are notes.
	return c.write(mermaid, picture.MermaidHeader(c.title)+"sequenceDiagram\n", c.subtitles...)
}

func (c *Chart) msc() []byte {
	head := fmt.Sprintf("# %s\nhscale=auto;\ntitle [label=\"%s\"];\nsubtitle [label=\"%s\"];\n", picture.Mark, mscGenerator.text(c.title), mscGenerator.text(c.subtitles...))
	return c.write(mscGenerator, head)
}

func (d dialect) text(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = d.escape(line)
	}
	return strings.Join(escaped, d.newline)
}

func (c *Chart) write(d dialect, head string, notes ...string) []byte {
	out, last := []string{}, len(c.actors)-1
	say := func(format string, actor int, lines ...string) {
		out = append(out, fmt.Sprintf(format, actor, d.text(lines...)))
	}
	note := func(text string) {
		if text != "" {
			say(d.note, last, noteFont.Wrap(text, 190*float64(max(last, 1)))...)
		}
	}
	for i, a := range c.actors {
		say(d.actor, i, a.name)
	}
	for _, text := range notes {
		note(text)
	}
	for i, a := range c.actors {
		say(d.state, i, a.state)
	}
	before := 0 // the number of the last row
	for _, r := range c.rows {
		if note(c.notes[before]); r.number == c.loop {
			say(d.loop, last, forEver)
		}
		before = r.number
		if r.time != "" {
			say(d.time, last, r.time)
		}
		if r.arrow != nil && r.arrow.lost {
			out = append(out, fmt.Sprintf(d.lost, r.arrow.from, r.actor, d.text(r.label()...)))
			continue
		}
		if r.sent {
			say(d.action, r.arrow.from, r.lines()...)
		}
		if r.arrow != nil {
			out = append(out, fmt.Sprintf(d.arrow, r.arrow.from, r.actor, d.text(r.label()...)))
		}
		if r.sent {
			continue
		}
		if say(d.action, r.actor, r.lines()...); r.entered != "" {
			say(d.state, r.actor, r.entered)
		}
	}
	if c.loop > 0 {
		out = append(out, d.end)
	}
	note(c.notes[before])
	note(c.inFlight)
	return []byte(head + strings.Join(out, "\n") + "\n")
}
