package golang

import (
	"bytes"
	"go/token"
	"strings"

	"github.com/dave/jennifer/jen"
)

// file is a Go file. A table's own text reaches it only as a name from a scope,
// through comment and remark, or as a literal.
type file struct {
	*jen.File
	pkg   string
	names *strings.Replacer
}

func newJenFile(pkg string) *jen.File {
	f := jen.NewFile(pkg)
	f.ImportName(Library, "fsm")
	return f
}

func (g *generator) file(name string) *file {
	if g.files[name] == nil {
		pkg := Package(g.Table)
		g.files[name] = &file{newJenFile(pkg), pkg, strings.NewReplacer()}
		g.files[name].HeaderComment(Mark + g.Name + ". DO NOT EDIT.")
	}
	return g.files[name]
}

// about makes $State and the like, in what is put from now on, a machine's names.
func (f *file) about(m *machine) *file {
	f.names = m.replacer()
	return f
}

// put adds declarations that are the same for every table, but for a machine's names.
func (f *file) put(text string) { f.Add(source(excused(f.pkg, f.names.Replace(text)))) }

// doc starts a declaration.
func (f *file) doc(paragraphs ...string) *file {
	f.Empty()
	f.Add(comment(paragraphs...))
	return f
}

func (f *file) typeNamed(name string) *jen.Statement {
	if stutters(f.pkg, name) {
		f.Comment(stutterExcuse)
	}
	return f.Type().Id(name)
}

func (f *file) funcNamed(name string) *jen.Statement {
	if stutters(f.pkg, name) {
		f.Comment(stutterExcuse)
	}
	return f.Func().Id(name)
}

// method starts a method. The receiver has no name if that is "".
func (f *file) method(receiver string, of jen.Code, name string) *jen.Statement {
	return f.Func().Params(jen.Id(receiver).Add(of)).Id(name)
}

// memoryMethod starts a method that both forms of a machine have.
func (f *file) memoryMethod(m *machine, name string) *jen.Statement {
	return f.method("m", pointer(m.memory), name)
}

// array declares an array whose length is that of its literal.
func (f *file) array(name, of string, literal jen.Code) {
	f.Var().Id(name).Op("=").Index(jen.Op("...")).Id(of).Add(literal)
}

func (f *file) bytes() ([]byte, error) {
	var b bytes.Buffer
	err := f.Render(&b)
	return b.Bytes(), err
}

const stutterExcuse = "//nolint:revive // the table's name for it begins as the package's does"

func stutters(pkg, name string) bool {
	return token.IsExported(name) && len(name) > len(pkg) && strings.EqualFold(name[:len(pkg)], pkg) && (token.IsExported(name[len(pkg):]) || name[len(pkg)] == '_')
}

// excused does for source text what typeNamed and funcNamed do.
func excused(pkg, text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if (strings.HasPrefix(line, "type ") || strings.HasPrefix(line, "func ")) && stutters(pkg, line[len("type "):]) {
			lines[i] = stutterExcuse + "\n" + line
		}
	}
	return strings.Join(lines, "\n")
}
