// Package engine compiles a table into the script behind a page's "Try it".
//
// Rules, guards, observers and properties become straight-line JavaScript
// (rules.go, expr.go). Actors, links, starting values, tokens and the words for
// values are exported from package world (layout.go). The one written part,
// network.js, moves messages along those links and reads no table. The tests
// hold the whole equal to package world, step by step.
package engine

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"example.com/shall/internal/table/model"
)

//go:embed network.js
var network string

// Compile returns a script that defines "engine". A world's counted actors can
// number from one to most, or to the world's own count if that is greater.
func Compile(t *model.Table, most int) string {
	c := &compiler{table: t, observed: map[*model.Var]bool{}}
	for _, m := range t.Machines {
		maps.Copy(c.observed, m.Observers(t.Properties))
	}
	c.line("const engine = (() => {")
	c.line("%s", network)
	c.line("const table = %s;", literal(describe(t, most)))
	c.line("const machines = [")
	for _, m := range t.Machines {
		c.machine(m)
	}
	c.line("];")
	c.conditions()
	c.line("return { table, start, steps, hits, stuck, format };")
	c.line("})();")
	return c.String()
}

type compiler struct {
	strings.Builder
	table    *model.Table
	observed map[*model.Var]bool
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

// constant returns a value as the script holds it: a truth value, a list of
// members, or else the model's own number.
func constant(t model.Type, v model.Value) json.RawMessage {
	switch {
	case t.Kind == model.Bool:
		return json.RawMessage(literal(v != 0))
	case isCollection(t):
		return json.RawMessage(literal(append([]model.Value{}, t.Members(v)...)))
	}
	return json.RawMessage(literal(v))
}

func isCollection(t model.Type) bool { return t.Element().Kind != model.Invalid }
