package golang

import (
	"strconv"

	"github.com/dave/jennifer/jen"
)

// The methods of a *jen.Statement change it. So a function that returns one makes it
// afresh, and what is kept or passed on is a jen.Code, to be continued with jen.Add.

// each maps a list to text.
func each[T any](list []T, text func(T) string) []string {
	out := make([]string, len(list))
	for i, item := range list {
		out[i] = text(item)
	}
	return out
}

// codes maps a list to code.
func codes[T any, C jen.Code](list []T, code func(T) C) []jen.Code {
	out := make([]jen.Code, len(list))
	for i, item := range list {
		out[i] = code(item)
	}
	return out
}

func text(s string) *jen.Statement { return jen.Lit(s) }

// integer is an untyped constant, which jen.Lit makes only of an int.
func integer(n int64) *jen.Statement { return jen.Id(strconv.FormatInt(n, 10)) }

func pointer(name string) *jen.Statement { return jen.Op("*").Id(name) }

// member selects from the receiver m.
func member(name string) *jen.Statement { return jen.Id("m").Dot(name) }

func invoke(function string, args ...jen.Code) *jen.Statement { return jen.Id(function).Call(args...) }

// whole is a slice of all of an array.
func whole(array string) *jen.Statement { return jen.Id(array).Index(jen.Empty(), jen.Empty()) }

// keyed is an element of a literal. A jen.Dict would lose the table's order.
func keyed(key string, value jen.Code) *jen.Statement { return jen.Id(key).Op(":").Add(value) }

func joined(separator string, items ...jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Separator: separator}, items...)
}

// stacked puts each item on a line.
func stacked(items ...jen.Code) *jen.Statement { return joined("\n", items...) }

// inline is a function's body on the line of its signature.
func inline(statement jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}"}, statement)
}

// blockAfter is a block whose opening brace may have a remark.
func blockAfter(opening jen.Code, body ...jen.Code) *jen.Statement {
	return stacked(opening, stacked(body...), jen.Op("}"))
}

// rows is the body of a composite literal, with a line for each item.
func rows(items []jen.Code) *jen.Statement { return rowsAfter(jen.Op("{"), items) }

func rowsAfter(opening jen.Code, items []jen.Code) *jen.Statement {
	return jen.Add(opening).Custom(jen.Options{Close: "}", Separator: ",", Multi: true}, items...)
}

func short(items []jen.Code) bool { return width(jen.List(items...)) <= 60 }

// braced is the body of a composite literal: on one line if it is short.
func braced(items []jen.Code) *jen.Statement {
	if short(items) {
		return jen.Values(items...)
	}
	return rows(items)
}

func quoted(texts []string) *jen.Statement { return braced(codes(texts, text)) }

// switchOn is a switch, or nothing if it has no cases.
func switchOn(tag jen.Code, cases []jen.Code) *jen.Statement {
	if len(cases) == 0 {
		return jen.Null()
	}
	return jen.Switch(tag).Block(cases...)
}

// returning is a case that only returns.
func returning(label jen.Code, results ...jen.Code) *jen.Statement {
	return jen.Case(label).Block(jen.Return(results...))
}

// onlyIf is some code, or nothing.
func onlyIf(wanted bool, code jen.Code) jen.Code {
	if wanted {
		return code
	}
	return jen.Null()
}
