package golang_test

import (
	"bufio"
	"bytes"
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"example.com/shall/gen/golang"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func generate(t *testing.T, path string) (*model.Table, map[string][]byte) {
	t.Helper()
	tbl, err := tablefile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	files, err := golang.Generate(tbl)
	if err != nil {
		t.Fatal(err)
	}
	return tbl, files
}

func Example() {
	t, err := tablefile.Load("mcptt-broadcast")
	if err != nil {
		panic(err)
	}
	files, err := golang.Generate(t)
	fmt.Println(golang.Package(t), err)
	fmt.Println(strings.Contains(string(files["rules.go"]), "// 10.3.2.4.4: user rejects the call."))
	// Output:
	// mcpttbroadcast <nil>
	// true
}

// server answers lines of "PACKAGE SCRIPT".
const server = `package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"
%s)

func main() {
	packages := map[string]func(string) string{%s}
	in := bufio.NewScanner(os.Stdin)
	for in.Buffer(nil, 1<<20); in.Scan(); {
		name, script, _ := strings.Cut(in.Text(), " ")
		fmt.Println(packages[name](script))
	}
}
`

// module is generated packages on their own, at the oldest Go that they promise.
type module struct {
	*testing.T
	dir string
}

func newModule(t *testing.T) module {
	m := module{t, t.TempDir()}
	for _, name := range []string{"go.sum", ".golangci.yml"} {
		m.write(name, testenv.Must(os.ReadFile("../../"+name)))
	}
	m.write("go.mod", []byte("module m\ngo 1.21\nrequire "+golang.Library+" "+golang.LibraryVersion+"\n"))
	return m
}

func (m module) write(name string, content []byte) {
	if err := textfile.Write(filepath.Join(m.dir, name), content, nil); err != nil {
		m.Fatal(err)
	}
}

func (m module) add(tbl *model.Table) {
	files, err := golang.Generate(tbl)
	if err != nil {
		m.Fatal(err)
	}
	for name, source := range files {
		m.write(golang.Package(tbl)+"/"+name, source)
	}
}

func (m module) goTool(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(m.Context(), testenv.Tool(m, "go"), args...)
	cmd.Dir, cmd.Env = m.dir, append(os.Environ(), "GOWORK=off")
	return cmd
}

func (m module) run(cmd *exec.Cmd) {
	if out, err := cmd.CombinedOutput(); err != nil {
		m.Fatalf("%v\n%s", err, out)
	}
}

// The packages' examples and fuzz seeds run, and they follow the interpreter.
func TestUnusualTablesBuildAndBehave(t *testing.T) {
	m := newModule(t)
	var tables []*model.Table
	var imports, entries string
	for _, path := range []string{"testdata/awkward.yaml", "testdata/bare.yaml", "testdata/relay.yaml", testenv.Auction(t), testenv.Depot(t)} {
		tbl := testenv.Table(t, path)
		pkg := golang.Package(tbl)
		m.add(tbl)
		tables, imports, entries = append(tables, tbl), imports+`"m/`+pkg+"\"\n", entries+fmt.Sprintf("%q: %[1]s.Replay,", pkg)
	}
	m.write("main.go", fmt.Appendf(nil, server, imports, entries))
	m.run(m.goTool("test", "-vet=all", "./..."))

	cmd := m.goTool("run", ".")
	scripts, _ := cmd.StdinPipe()
	answers, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(answers)
	for _, tbl := range tables {
		var heard strings.Builder
		if err := lockstep.Scramble(func(script string) string {
			fmt.Fprintln(scripts, golang.Package(tbl), script)
			answer, _ := lines.ReadString('\n')
			heard.WriteString(answer)
			return answer
		}, tbl, 1, 100); err != nil {
			t.Errorf("%s: %v", tbl.Name, err)
		}
		if runaway := strings.Contains(heard.String(), "runaway]"); runaway != (tbl.Name == "relay") {
			t.Errorf("%s: that it ran away is %t", tbl.Name, runaway)
		}
		for _, m := range tbl.Machines {
			for _, r := range m.Rules {
				said := func(text string) bool {
					return strings.Contains(heard.String(), strings.Trim(strconv.Quote(text), `"`))
				}
				if !said(fmt.Sprintf("rule %q %q", r.Clause, r.Case)) && !said(fmt.Sprintf("%s %q ", r.Part.Name, r.Clause+" "+r.Case)) {
					t.Errorf("%s: %s never fired", tbl.Name, r.Cite())
				}
			}
		}
	}
	if err := scripts.Close(); err != nil || cmd.Wait() != nil {
		t.Error("the server did not end well")
	}
}

func TestTextStaysText(t *testing.T) {
	_, files := generate(t, "testdata/awkward.yaml")
	for name, source := range files {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(name, -1, len(source)), source, nil, scanner.ScanComments)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			directive := kind == token.COMMENT && (strings.HasPrefix(text, "//go:") || strings.HasPrefix(text, "// +build") || strings.HasPrefix(text, "/*"))
			if directive || kind == token.IDENT && strings.EqualFold(text, "escaped") || strings.Contains(text, "\u202e") {
				t.Errorf("%s has %q", name, text)
			}
		}
	}
}

func TestOutputIsFormattedAndReproducible(t *testing.T) {
	_, first := generate(t, "testdata/awkward.yaml")
	if _, second := generate(t, "testdata/awkward.yaml"); !maps.EqualFunc(first, second, bytes.Equal) {
		t.Error("two runs differ")
	}
	for name, source := range first {
		if formatted, err := format.Source(source); err != nil || !bytes.Equal(formatted, source) || !bytes.HasPrefix(source, []byte(golang.Mark)) {
			t.Errorf("%s is not marked and formatted: %v", name, err)
		}
	}
}
