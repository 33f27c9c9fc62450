package golang

import (
	"slices"
	"time"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

var goTypes = map[model.Kind]string{
	model.Bool: "bool", model.Int: "int", model.Token: "Token", model.Identity: "Identity", model.Text: "Text", model.Opaque: "Opaque",
	model.Set: "Set", model.Queue: "Queue", model.Time: "Time", model.Ordinal: "Token",
}

func (g *generator) goType(t model.Type) *jen.Statement {
	switch t.Kind {
	case model.Enumerated:
		return jen.Id(g.of[t.Enum])
	case model.List:
		return jen.Index().Id(g.of[t.Record])
	case model.Duration:
		return jen.Qual("time", "Duration")
	}
	return jen.Id(fixedType(t))
}

// fixedType is the name of a type that is Go's or a support file's.
func fixedType(t model.Type) string {
	if wide(t) {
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
func unboxed(t model.Type) *jen.Statement {
	switch {
	case t.Kind == model.Time:
		return jen.Qual("time", "Time")
	case wide(t):
		return jen.Uint32()
	}
	return jen.Uint16()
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
func (g *generator) constant(t model.Type, v model.Value) *jen.Statement {
	switch {
	case t.Kind == model.Bool:
		return jen.Lit(v != 0)
	case t.Kind == model.Enumerated && v != 0:
		return jen.Id(g.of[t.Enum.Values[v-1]])
	case t.Kind == model.Text && v != 0:
		return jen.Lit(g.Texts[v-1])
	case t.Kind == model.Duration && v != 0:
		return duration(time.Duration(v))
	case isString(t):
		return jen.Lit("")
	case boxed(t):
		return g.goType(t).Values()
	case t.Kind == model.Set, t.Kind == model.Queue:
		return invoke(fixedType(t) + "Of")
	case t.Kind == model.List:
		return g.goType(t).Parens(jen.Nil())
	}
	return integer(int64(v))
}

func duration(d time.Duration) *jen.Statement {
	unit, name := time.Nanosecond, "Nanosecond"
	switch {
	case d%time.Second == 0:
		unit, name = time.Second, "Second"
	case d%time.Millisecond == 0:
		unit, name = time.Millisecond, "Millisecond"
	}
	return integer(int64(d/unit)).Op("*").Qual("time", name)
}

// getter declares a method that returns a value. It gives a token or a time as plain
// values, so that one interface can describe several generated packages.
func (g *generator) getter(f *file, comment string, receiver jen.Code, name string, t model.Type, value jen.Code) {
	result := g.goType(t)
	if boxed(t) {
		comment, result, value = comment+" The second result is false if it is absent.", jen.Params(unboxed(t), jen.Bool()), jen.Add(value).Dot("Get").Call()
	} else if t.Kind == model.List {
		value = jen.Qual("slices", "Clone").Call(value)
	}
	f.doc(comment).method("m", receiver, name).Params().Add(result, inline(jen.Return(value)))
}

// cell is the body of a cell's literal.
func cell(name string, t model.Type, variable jen.Code) jen.Code {
	address := jen.Op("&").Add(variable)
	if t.Kind == model.List {
		address = invoke("listAt", address, jen.Lit(t.Size))
	}
	return jen.Values(jen.Lit(name), address)
}

func cellSlice(cells []jen.Code) *jen.Statement { return jen.Index().Id("cell").Add(braced(cells)) }

// described is a call of fmt.Sprintf that words some values after a prefix, as
// name=value. Package lockstep words them in the same way.
type described struct {
	format string
	args   []jen.Code
}

func (d *described) add(name string, t model.Type, value jen.Code) {
	verb := "%v"
	if isString(t) {
		verb = "%q"
	}
	d.format, d.args = d.format+" "+name+"="+verb, append(d.args, value)
}

func (d described) code() jen.Code {
	if d.args == nil {
		return jen.Lit(d.format)
	}
	return jen.Qual("fmt", "Sprintf").Call(jen.Lit(d.format), jen.Add(onlyIf(len(d.args) > 2, jen.Line())).List(d.args...))
}
