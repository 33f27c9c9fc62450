// Package starter sets up a table of one's own in a Go module, with its
// property test and the line for go generate.
//
// The test runs the shall program and imports none of shall's packages, so it
// works for someone who has only the program and Go.
package starter

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"go/build"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"example.com/shall/gen"
	"example.com/shall/gen/golang"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/spec"
)

//go:embed *.txt
var templates embed.FS

// blanks is what the templates leave open.
type blanks struct{ Name, Package, Import, Test string }

// Change is a file or folder that Create made or added to.
type Change struct{ Path, What string }

// file is a change that has not been made yet.
type file struct {
	Change
	content []byte
	extends bool // it may exist, and content then has all that it had
}

var validName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,63}$`)

// Create puts the starter in a folder, and generates its package. If a file is in
// the way, it changes nothing.
func Create(ctx context.Context, dir, name string) ([]Change, error) {
	if !validName.MatchString(name) {
		return nil, fmt.Errorf("%q cannot name a table; use up to 64 letters, digits, - and _, starting with a letter", name)
	}
	files, set, err := plan(dir, name)
	if err != nil {
		return nil, err
	}
	for _, f := range files {
		if _, err := os.Lstat(f.Path); !f.extends && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s: exists already; choose another name or another folder", f.Path)
		}
	}
	if _, err := set.Write(ctx); err != nil {
		return nil, err
	}
	var changes []Change
	for _, f := range files {
		if f.content != nil {
			if err := textfile.Write(f.Path, f.content, func([]byte) bool { return f.extends }); err != nil {
				return changes, err
			}
		}
		changes = append(changes, f.Change)
	}
	return changes, nil
}

func plan(dir, name string) ([]file, *gen.Set, error) {
	b, tablePath := blanks{Name: name}, filepath.Join(dir, name+".yaml")
	yaml, err := firstTable(b)
	if err != nil {
		return nil, nil, err
	}
	t, err := tablefile.Parse(tablePath, yaml)
	if err != nil {
		return nil, nil, err
	}
	pkg := golang.Package(t)
	importPath, moduleFiles, err := joinModule(dir, "example.com/"+pkg)
	if err != nil {
		return nil, nil, err
	}
	b.Import, b.Test = path.Join(importPath, pkg), strings.ToUpper(pkg[:1])+pkg[1:]
	if b.Package, err = testPackage(dir, pkg); err != nil {
		return nil, nil, err
	}
	test, err := fill("test.go.txt", b)
	if err != nil {
		return nil, nil, err
	}
	set, err := gen.Plan(gen.Options{Go: dir, Diagrams: filepath.Join(dir, "diagrams")}, t)
	return append([]file{
		{Change: Change{tablePath, "the table"}, content: yaml},
		{Change: Change{filepath.Join(dir, pkg+"_test.go"), "its go:generate line and property test"}, content: test},
		{Change: Change{filepath.Join(dir, pkg), "the generated package"}},
		{Change: Change{filepath.Join(dir, "diagrams", name), "the diagrams"}},
	}, moduleFiles...), set, err
}

// firstTable returns the built-in table of that name, to be revised, or else a small one.
func firstTable(b blanks) ([]byte, error) {
	if !slices.Contains(tablefile.Builtin(), b.Name) {
		return fill("table.yaml.txt", b)
	}
	yaml, err := spec.Files.ReadFile(b.Name + ".yaml")
	return schemaLine.ReplaceAll(yaml, nil), err
}

// schemaLine points an editor to a file that is not beside the copy.
var schemaLine = regexp.MustCompile(`^# yaml-language-server:.*\n`)

// testPackage names the test's package after the folder's, if it has one.
func testPackage(dir, fallback string) (string, error) {
	pkg, err := build.ImportDir(dir, 0)
	if _, empty := errors.AsType[*build.NoGoError](err); empty {
		return fallback + "_test", nil
	} else if err != nil {
		return "", fmt.Errorf("reading the Go files in this folder: %w", err)
	}
	return pkg.Name + "_test", nil
}

func fill(name string, b blanks) ([]byte, error) {
	t, err := template.ParseFS(templates, name)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, b)
	return out.Bytes(), err
}
