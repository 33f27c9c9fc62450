package golang

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

var goTypes = map[model.Kind]string{
	model.Bool: "bool", model.Int: "int", model.Token: "Token", model.Identity: "Identity", model.Text: "Text", model.Opaque: "Opaque",
	model.Set: "Set", model.Queue: "Queue", model.Duration: "time.Duration", model.Time: "Time", model.Ordinal: "Token",
}

func (g *generator) goType(t model.Type) string {
	switch {
	case t.Kind == model.Enumerated:
		return g.of[t.Enum]
	case t.Kind == model.List:
		return "[]" + g.of[t.Record]
	case wide(t):
		return "Token32"
	}
	return goTypes[t.Kind]
}

func wide(t model.Type) bool { return t.Kind == model.Ordinal && t.Size == 32 }

func isString(t model.Type) bool {
	return t.Kind == model.Identity || t.Kind == model.Text || t.Kind == model.Opaque
}

// boxed reports whether a type is a struct that knows if it is present.
func boxed(t model.Type) bool { return t.Kind == model.Token || t.Relative() }

// unboxed is what the Get method of a boxed type returns first.
func unboxed(t model.Type) string {
	switch {
	case t.Kind == model.Time:
		return "time.Time"
	case wide(t):
		return "uint32"
	}
	return "uint16"
}

// types returns the type of everything that is generated.
func (g *generator) types() (types []model.Type) {
	note := func(t model.Type) {
		if !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	for _, msg := range g.Messages {
		for _, f := range msg.Fields {
			note(f.Type)
		}
	}
	for _, m := range g.machines {
		for _, s := range m.Slots {
			if s.Var == nil || s.Var.Kind != model.Observer {
				note(s.Type)
			}
		}
		m.Walk(nil, func(e *core.Expr) { note(e.Type) })
	}
	for _, t := range slices.Clone(types) {
		for _, cell := range t.Cells() {
			note(cell)
		}
	}
	return types
}

// records returns the records that some list holds.
func (g *generator) records() []*model.Record {
	types := g.types()
	return slices.DeleteFunc(slices.Clone(g.Records), func(r *model.Record) bool {
		return !slices.ContainsFunc(types, func(t model.Type) bool { return t.Record == r })
	})
}

// constant is a value that a table can write: a literal, or none.
func (g *generator) constant(t model.Type, v model.Value) string {
	switch {
	case t.Kind == model.Bool:
		return strconv.FormatBool(v != 0)
	case t.Kind == model.Enumerated && v != 0:
		return g.of[t.Enum.Values[v-1]]
	case t.Kind == model.Text && v != 0:
		return strconv.Quote(g.Texts[v-1])
	case t.Kind == model.Duration && v != 0:
		return duration(time.Duration(v))
	case isString(t):
		return `""`
	case boxed(t):
		return g.goType(t) + "{}"
	case t.Kind == model.Set, t.Kind == model.Queue:
		return goTypes[t.Kind] + "Of()"
	case t.Kind == model.List:
		return g.goType(t) + "(nil)"
	}
	return strconv.FormatInt(int64(v), 10)
}

func duration(d time.Duration) string {
	unit, name := time.Nanosecond, "Nanosecond"
	switch {
	case d%time.Second == 0:
		unit, name = time.Second, "Second"
	case d%time.Millisecond == 0:
		unit, name = time.Millisecond, "Millisecond"
	}
	return fmt.Sprintf("%d * time.%s", int64(d/unit), name)
}

// getter declares a method that returns a value. It gives a token or a time as plain
// values, so that one interface can describe several generated packages.
func (g *generator) getter(f *file, comment, receiver, name string, t model.Type, value string) {
	result := g.goType(t)
	if boxed(t) {
		comment, result, value = comment+" The second result is false if it is absent.", "("+unboxed(t)+", bool)", value+".Get()"
	} else if t.Kind == model.List {
		value = "slices.Clone(" + value + ")"
	}
	f.doc(comment).put("func (%s) %s() %s { return %s }", receiver, name, result, value)
}

// cell is the elements of a cell's literal.
func cell(name string, t model.Type, variable string) string {
	if t.Kind == model.List {
		return fmt.Sprintf("{%q, listAt(&%s, %d)}", name, variable, t.Size)
	}
	return fmt.Sprintf("{%q, &%s}", name, variable)
}

// described is a call of fmt.Sprintf that words some values after a prefix, as
// name=value. Package lockstep words them in the same way.
type described struct {
	format string
	args   []string
}

func (d *described) add(name string, t model.Type, value string) {
	verb := "%v"
	if isString(t) {
		verb = "%q"
	}
	d.format, d.args = d.format+" "+name+"="+verb, append(d.args, value)
}

func (d described) String() string {
	switch {
	case d.args == nil:
		return strconv.Quote(d.format)
	case len(d.args) > 2:
		return fmt.Sprintf("fmt.Sprintf(%q,\n%s)", d.format, commas(d.args))
	}
	return fmt.Sprintf("fmt.Sprintf(%q, %s)", d.format, commas(d.args))
}
