// Package randtable makes up small tables from a seed, for tests that hold one way
// of running a table to another.
package randtable

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Options chooses the words that a table may use.
type Options struct {
	// Timed gives the timers durations of a few units, and the world a delay.
	Timed bool
	// Clock lets rules read the clock, and count a duration from a stored time. The
	// unit is then half a second, and otherwise a millisecond.
	Clock bool
	// Rich adds a second part, a list, a keyed timer, choices and ordered tokens.
	Rich   bool
	Actors int // 0 for two
}

type maker struct {
	*rand.Rand
	Options
}

// Text returns a table with one world, w. The same arguments give the same table.
// Any state may be out of reach, so it is for tablefile.ParseLenient.
func Text(seed uint64, opt Options) string {
	m := maker{rand.New(rand.NewPCG(seed, 0)), opt}
	return fmt.Sprintf(`format: 1
name: random-%d
records: {Entry: {fields: {who: identity, level: int}, order: level}}
messages:
  PING: {fields: {flag: bool, id: ordered token, at: time}}
  PONG: {fields: {flag: bool, id: ordered token, at: time}}
machines:
  main:
    states: [S0, S1, S2]
    timers: {T1: {%s}, T2: {%s}, TK: {per: identity, default: %s}}
    stored: {flag: bool, spare: bool, peer: identity, id: ordered token, at: time, line: list of 2 Entry}
    inputs: {go: {counted: true}, halt: {}}
    effects: {show: {with: [spare]}}
    rules:
%s%s
properties:
  apart: {always: "count(u, %[7]s, u.%[8]sstate == S2) <= 1"}
  calm: {always: "all(u, %[7]s, implies(u.%[8]sstate == S1, !u.flag))"}
  patient: {always: {of: main, when: after expiry T2, that: old(state) != S1 || old(spare)}}
  both: {sometimes: "some(u, %[7]s, u.%[8]sstate == S2 && u.running(T1) && u.running(T2))"}
  rests: {eventually: "all(u, %[7]s, u.%[8]sstate != S1)", quiet: [%[9]s]}
worlds:
  w:
    actors: {ue: {machine: %[7]s, count: %[10]d, inputs: {go: 1%[11]s}}}
    network: [%[12]s]
    in flight: %[13]d
%[14]s`, seed, "default: "+m.duration(), "default: "+m.duration(), m.duration(), m.rules(), m.when(m.Rich, side), m.pick(m.Rich, "whole", "main"), m.when(m.Rich, "main."),
		m.oneOf("user", "user, loss"), max(opt.Actors, 2), m.oneOf("", ", halt: 1"), m.oneOf("", "", "", "loss", "loss", "reordering", "duplication", "collision"),
		1+m.IntN(2), m.when(m.Timed, "    delay: "+m.units(1+m.IntN(2))+"\n"))
}

const side = `  side:
    states: {Off: {}, On: {final: true}}
    stored: {seen: bool}
    signals: [wake]
    rules:
      - {clause: "9.1", in: Off, upon: signal wake, shall: [store seen = main.spare, enter On]}
      - {clause: "9.2", in: On, upon: receive PONG, shall: [if seen: [store main.flag = true], enter Off]}
  whole: {parts: [main, side]}`

func (m maker) oneOf(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m maker) pick(cond bool, yes, no string) string {
	if cond {
		return yes
	}
	return no
}

func (m maker) when(cond bool, text string) string { return m.pick(cond, text, "") }

func (m maker) units(n int) string {
	if m.Clock {
		n *= 500
	}
	return fmt.Sprintf("%dms", n)
}

func (m maker) duration() string { return m.units(2 + m.IntN(6)) }

func (m maker) rules() string {
	var b strings.Builder
	triggers := []string{"user go", "user halt", "receive PING", "receive PONG", "expiry T1", "expiry T2"}
	if m.Rich {
		triggers = append(triggers, "expiry TK")
	}
	for state := range 3 {
		for i, upon := range triggers {
			first := state == 0 && i == 0
			if !first && m.IntN(5) < 2 {
				continue
			}
			steps, guard := m.steps(upon, 1+m.IntN(3), true), ""
			if first {
				steps = append(steps, m.send("PING"), "start T1")
			} else if m.IntN(4) == 0 {
				guard = fmt.Sprintf(" if: %q,", m.condition(upon))
			}
			fmt.Fprintf(&b, "      - {clause: \"%d.%d\", in: S%d, upon: %s,%s shall: [%s], enter: S%d}\n", state, i, state, upon, guard, strings.Join(steps, ", "), m.IntN(3))
		}
	}
	return b.String()
}

func (m maker) send(message string) string {
	return fmt.Sprintf("send %s: {flag: %s, id: id, at: at}", message, m.oneOf("flag", "spare", "true"))
}

func (m maker) condition(upon string) string {
	choices := []string{"flag", "!spare", "running(T2)"}
	if message, ok := strings.CutPrefix(upon, "receive "); ok {
		choices = append(choices, message+".flag", "sender == peer")
		if m.Rich {
			choices = append(choices, message+".id < id", "first(line) == sender")
		}
		if m.Clock {
			choices = append(choices, message+".at < at", message+".at == at", message+".at == now")
		}
	}
	if m.Clock {
		choices = append(choices, "at == now")
	}
	return m.oneOf(choices...)
}

// steps sends at most once, and never in answer to an answer, so that links stay short.
func (m maker) steps(upon string, n int, top bool) (steps []string) {
	choices := []string{"start T1", "start T2", "start T2", "stop T1", "stop T2", "store flag = !flag", "store spare = !flag", "clear flag", "show"}
	if m.Timed {
		choices = append(choices, "start T1 for "+m.units(2)+" to "+m.units(3+m.IntN(3)))
	}
	if m.Clock {
		choices = append(choices, "store at = now", "store at = now", "start T2 for "+m.units(3+m.IntN(3))+" - (now - at)")
	}
	if m.Rich {
		choices = append(choices, "draw id", "tell side: wake", "may clear spare")
	}
	if message, ok := strings.CutPrefix(upon, "receive "); ok {
		choices = append(choices, "store peer = sender", "store spare = "+message+".flag", "store at = "+message+".at")
		if m.Rich {
			choices = append(choices, "store id = "+message+".id", "start TK[sender]", "remove sender from line", `add to line: {who: sender, level: "pick(flag, 1, 0)"}`)
		}
	}
	for range n {
		step := m.oneOf(choices...)
		switch {
		case top && m.IntN(5) == 0:
			step = fmt.Sprintf("%q: [%s]", "if "+m.condition(upon), strings.Join(m.steps(upon, 1, false), ", "))
		case !strings.HasPrefix(step, "add") && !strings.HasPrefix(step, "tell"):
			step = fmt.Sprintf("%q", step)
		}
		if !slices.Contains(steps, step) {
			steps = append(steps, step)
		}
	}
	if top && upon != "receive PONG" && m.IntN(3) == 0 {
		steps = append(steps, m.send(m.pick(upon == "receive PING", "PONG", "PING")))
	}
	return steps
}
