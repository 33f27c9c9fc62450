package golang

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/codec"
)

// supportFiles is the code that is the same for every table. It is copied into each
// package, so that a package needs nothing of shall's to build.
//
//go:embed support
var supportFiles embed.FS

// piece is one declaration, which is left out if nothing needs it.
type piece struct {
	file, text string
	tree       jen.Code // what the text spells, if it was built as one
	names      []string
	receiver   string // of a method
}

// support returns the pieces of the files that the table may need.
func (g *generator) support() (pieces []*piece, err error) {
	has := func(test func(model.Type) bool) bool { return slices.ContainsFunc(g.types(), test) }
	for _, f := range []struct {
		from   embed.FS
		path   string
		wanted bool
	}{
		{supportFiles, "support/values.go.txt", true},
		{supportFiles, "support/looplab.go.txt", true},
		{supportFiles, "support/script.go.txt", true},
		{supportFiles, "support/host.go.txt", true},
		{supportFiles, "support/parts.go.txt", slices.ContainsFunc(g.machines, func(m *machine) bool { return m.queued })},
		{supportFiles, "support/peers.go.txt", has(func(t model.Type) bool { return t.Kind == model.Set || t.Kind == model.Queue })},
		{supportFiles, "support/time.go.txt", has(func(t model.Type) bool { return t.Kind == model.Time })},
		{supportFiles, "support/token32.go.txt", has(wide)},
		{supportFiles, "support/lists.go.txt", has(func(t model.Type) bool { return t.Kind == model.List })},
		{codec.Source, "wire.go", len(g.wired()) > 0},
		{codec.Source, "packet.go", slices.ContainsFunc(g.Messages, func(msg *model.Message) bool { return msg.RTCP != nil })},
	} {
		if !f.wanted {
			continue
		}
		source, err := fs.ReadFile(f.from, f.path)
		if err != nil {
			return nil, err
		}
		more, err := cut(strings.TrimSuffix(strings.TrimPrefix(f.path, "support/"), ".txt"), string(source))
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, more...)
	}
	return pieces, nil
}

// cut parts a file into its declarations.
func cut(name, source string) (pieces []*piece, err error) {
	parsed, err := parser.ParseFile(token.NewFileSet(), name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	start := parsed.Name.End()
	for _, decl := range parsed.Decls {
		p := &piece{file: name, text: source[start-parsed.FileStart : decl.End()-parsed.FileStart]}
		switch start = decl.End(); decl := decl.(type) {
		case *ast.FuncDecl:
			if p.names = []string{decl.Name.Name}; decl.Recv != nil {
				receiver := decl.Recv.List[0].Type
				p.receiver, _, _ = strings.Cut(strings.TrimPrefix(source[receiver.Pos()-parsed.FileStart:receiver.End()-parsed.FileStart], "*"), "[")
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					p.names = append(p.names, spec.Name.Name)
				case *ast.ValueSpec:
					p.names = append(p.names, each(spec.Names, (*ast.Ident).String)...)
				}
			}
		}
		if p.names != nil {
			pieces = append(pieces, p)
		}
	}
	return pieces, nil
}

// addNeeded adds to their files the pieces that are exported or mentioned, and those that they need.
// Unless an interface may list them, methods are mentioned only after a dot: without one,
// the name is a parameter that the table chose.
func (g *generator) addNeeded(used *mentions, pieces []*piece, inInterfaces bool) {
	needed := map[*piece]bool{}
	for grew := true; grew; {
		grew = false
		for _, p := range pieces {
			wanted := func(name string) bool {
				return token.IsExported(name) || used.bare[name] && (inInterfaces || p.receiver == "") || p.receiver != "" && used.selected[name]
			}
			if !needed[p] && slices.ContainsFunc(p.names, wanted) && (p.receiver == "" || used.bare[p.receiver]) {
				needed[p], grew = true, true
				used.add(p.text)
			}
		}
	}
	for _, p := range pieces {
		if needed[p] && p.tree != nil {
			g.file(p.file).Add(p.tree)
		} else if needed[p] {
			g.file(p.file).put(p.text)
		}
	}
}
