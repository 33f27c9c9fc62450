package golang

import (
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// file is the declarations of a Go file. A table's own text reaches it only as a
// name from a scope, through comment and remark, or quoted.
type file struct {
	strings.Builder
	packageDoc string
	names      *strings.Replacer
}

func (g *generator) file(name string) *file {
	if g.files[name] == nil {
		g.files[name] = &file{names: strings.NewReplacer()}
	}
	return g.files[name]
}

// about makes $State and the like, in what is put from now on, a machine's names.
func (f *file) about(m *machine) *file {
	f.names = m.replacer()
	return f
}

// put adds some lines.
func (f *file) put(format string, args ...any) { fmt.Fprintf(f, f.names.Replace(format)+"\n", args...) }

// doc starts a declaration.
func (f *file) doc(paragraphs ...string) *file {
	f.WriteString("\n" + comment(paragraphs...))
	return f
}

// each maps a list to text.
func each[T any](list []T, text func(T) string) []string {
	out := make([]string, len(list))
	for i, item := range list {
		out[i] = text(item)
	}
	return out
}

func commas(items []string) string { return strings.Join(items, ", ") }

func lines(items []string) string { return strings.Join(items, "\n") }

// braced is the body of a composite literal: on one line if it is short.
func braced(items []string) string {
	if text := commas(items); len(text) <= 60 {
		return "{" + text + "}"
	}
	return "{\n" + strings.Join(items, ",\n") + ",\n}"
}

func quoted(texts []string) string { return braced(each(texts, strconv.Quote)) }

// switchOn is a switch with its line end, or nothing if it has no cases.
func switchOn(tag string, cases []string) string {
	if len(cases) == 0 {
		return ""
	}
	return "switch " + tag + " {\n" + lines(cases) + "\n}\n"
}

// mentions is the identifiers in some Go.
type mentions struct {
	bare      map[string]bool // with no dot before them
	selected  map[string]bool // with one
	qualifier map[string]bool // with a dot only after them
}

func mentionsOf(source string) (m mentions) {
	m.add(source)
	return m
}

func (m *mentions) add(source string) {
	if m.bare == nil {
		*m = mentions{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	last, name := token.ILLEGAL, ""
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		switch {
		case kind == token.IDENT && last == token.PERIOD:
			m.selected[text], name = true, ""
		case kind == token.IDENT:
			m.bare[text], name = true, text
		case kind == token.PERIOD && last == token.IDENT:
			m.qualifier[name] = true
		}
		last = kind
	}
}

// importable is the packages that generated code may name, in the order of its imports.
var importable = append(strings.Fields("bytes context encoding encoding/json errors fmt math slices strconv strings sync testing time unicode/utf8"), Library)

var exportedDeclaration = regexp.MustCompile(`(?m)^(?:type|func) ([A-Z]\w*)`)

// render gives a file its head and its imports.
func (g *generator) render(f *file) ([]byte, error) {
	pkg, used := Package(g.Table), mentionsOf(f.String())
	var imports []string
	for _, name := range importable {
		if used.qualifier[path.Base(name)] && name == Library {
			imports = append(imports, "", strconv.Quote(name))
		} else if used.qualifier[path.Base(name)] {
			imports = append(imports, strconv.Quote(name))
		}
	}
	head := Mark + g.Name + ". DO NOT EDIT.\n\n" + f.packageDoc + "package " + pkg + "\n"
	if imports != nil {
		head += "\nimport (\n" + lines(imports) + "\n)\n"
	}
	body := exportedDeclaration.ReplaceAllStringFunc(f.String(), func(start string) string {
		name := start[len("type "):]
		if len(name) > len(pkg) && strings.EqualFold(name[:len(pkg)], pkg) && (token.IsExported(name[len(pkg):]) || name[len(pkg)] == '_') {
			return "//nolint:revive // the table's name for it begins as the package's does\n" + start
		}
		return start
	})
	return format.Source([]byte(head + body))
}
