package golang

import (
	"embed"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/table/model"
)

// support is the code that is the same for every table. It is copied into each
// package, so that a package needs nothing of shall's to build.
//
//go:embed support
var support embed.FS

// piece is one declaration of a support file.
type piece struct {
	name string // of an unexported function or method; the rest are always kept
	text string
	kept bool
}

// supportFile is a support file in pieces.
type supportFile struct {
	name    string
	imports []string
	pieces  []*piece
}

// addSupport adds the support files, without the functions that nothing calls.
func (g *generator) addSupport(out map[string][]byte) error {
	names := []string{"values.go", "looplab.go", "script.go"}
	if len(g.wired()) > 0 {
		names = append(names, "wire.go")
	}
	if g.hasPeers() {
		names = append(names, "peers.go")
	}
	used := map[string]bool{}
	for _, source := range out {
		noteNames(used, string(source))
	}
	var files []*supportFile
	var pieces []*piece
	for _, name := range names {
		f, err := readSupport(name)
		if err != nil {
			return err
		}
		files, pieces = append(files, f), append(pieces, f.pieces...)
	}
	for grew := true; grew; {
		grew = false
		for _, p := range pieces {
			if !p.kept && (p.name == "" || used[p.name]) {
				p.kept, grew = true, true
				noteNames(used, p.text)
			}
		}
	}
	for _, f := range files {
		source, err := format.Source([]byte(g.header() + "\n\npackage " + Package(g.Table) + "\n\n" + f.body()))
		if err != nil {
			return fmt.Errorf("%s: generating %s: %w", g.Name, f.name, err)
		}
		out[f.name] = source
	}
	return nil
}

func (g *generator) hasPeers() bool {
	found := false
	note := func(t model.Type) { found = found || t.Element().Kind == model.Identity }
	for _, msg := range g.Messages {
		for _, f := range msg.Fields {
			note(f.Type)
		}
	}
	for _, m := range g.machines {
		for _, v := range m.VarsOf(model.Config, model.Stored) {
			note(v.Type)
		}
	}
	return found
}

func readSupport(name string) (*supportFile, error) {
	data, err := support.ReadFile("support/" + name + ".txt")
	if err != nil {
		return nil, err
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), name, data, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	f := &supportFile{name: name}
	for _, spec := range parsed.Imports {
		f.imports = append(f.imports, strings.Trim(spec.Path.Value, `"`))
	}
	for i, decl := range parsed.Decls[1:] { // the first is the imports
		p := &piece{text: string(data[parsed.Decls[i].End()-parsed.FileStart : decl.End()-parsed.FileStart])}
		if fn, ok := decl.(*ast.FuncDecl); ok && !fn.Name.IsExported() {
			p.name = fn.Name.Name
		}
		f.pieces = append(f.pieces, p)
	}
	return f, nil
}

// body is the kept pieces, after the imports that they need.
func (f *supportFile) body() string {
	var text strings.Builder
	for _, p := range f.pieces {
		if p.kept {
			text.WriteString(p.text)
		}
	}
	used := map[string]bool{}
	noteNames(used, text.String())
	imports := "import (\n"
	for _, name := range slices.DeleteFunc(f.imports, func(name string) bool { return !used[path.Base(name)] }) {
		if name == Library {
			imports += "\n"
		}
		imports += strconv.Quote(name) + "\n"
	}
	return imports + ")" + text.String() + "\n"
}

// noteNames adds the identifiers of some Go to a set.
func noteNames(used map[string]bool, source string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		if kind == token.IDENT {
			used[text] = true
		}
	}
}
