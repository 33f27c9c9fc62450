// Package engine compiles a table into the script behind a page's "Try it".
//
// The core's statements and expressions become JavaScript (program.go, expr.go),
// and its names and worlds become data (describe.go). The written part reads no
// table: actor.js does what package interp does, network.js what package world
// does, and run.js keeps the time and saves a run. The tests hold the whole equal
// to package world, step by step.
package engine

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

var (
	//go:embed actor.js
	actorScript string
	//go:embed network.js
	networkScript string
	//go:embed run.js
	runScript string
)

// Compile returns a script that defines "engine". Each of the table's worlds is as
// it was checked, if it is among those given, and else as the table has it.
func Compile(t *model.Table, checked ...*world.World) string {
	c := &compiler{Table: core.Lower(t, t.Properties), source: t}
	for _, p := range c.Programs {
		c.programs = append(c.programs, newProgram(p))
	}
	c.line("const engine = (() => {\n%s\n%s\n%s", actorScript, networkScript, runScript)
	c.line("const programs = [")
	for _, p := range c.programs {
		c.program(p)
	}
	c.line("];")
	c.conditions()
	c.line("const table = %s;", literal(c.describe(checked)))
	c.line("return { table, populate, actions, stepOf, explore, revise, hits, stuck, replay, horizon, waitFor, waiting, scenarioOf, format, duration, items };")
	c.line("})();")
	return c.String()
}

type compiler struct {
	strings.Builder
	*core.Table
	source   *model.Table
	programs []*program
}

func (c *compiler) line(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

// literal returns JSON, which is JavaScript that cannot end a script element.
func literal[T any](value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic("engine: " + err.Error()) // only our own plain types come here
	}
	return string(text)
}

// constant returns a value as the script holds it: the model's own number, or the
// members of a collection that has any.
func constant(t model.Type, v model.Value) json.RawMessage {
	if v != 0 && isCollection(t) {
		return json.RawMessage(literal(t.Members(v)))
	}
	return json.RawMessage(literal(v))
}

func isCollection(t model.Type) bool { return t.Element().Kind != model.Invalid }

// numbering gives each thing that it is shown the next number.
type numbering[T comparable] struct {
	all     []T
	numbers map[T]int
}

func (n *numbering[T]) of(thing T) int {
	number, ok := n.numbers[thing]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[T]int{}
		}
		number, n.numbers[thing], n.all = len(n.all), len(n.all), append(n.all, thing)
	}
	return number
}
