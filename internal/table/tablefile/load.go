// Package tablefile reads a table from YAML into a model, and reports everything
// that is wrong with it, each with its place. docs/format.md describes the format.
package tablefile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/spec"
)

// Format is the version of the table format.
const Format = 1

// builtinPrefix begins the file name of a built-in table in errors.
const builtinPrefix = "built-in "

// Builtin returns the names of the built-in tables, in order.
func Builtin() []string {
	names, _ := fs.Glob(spec.Files, "*.yaml") // the pattern is valid
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".yaml")
	}
	slices.Sort(names)
	return names
}

// Load reads a built-in table by name, or a file by path. It refuses a draft.
func Load(arg string) (*model.Table, error) {
	t, err := LoadDraft(arg)
	if err != nil {
		return nil, err
	}
	if err := t.Unread.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

// LoadDraft is Load for commands that can show a table with unread parts.
func LoadDraft(arg string) (*model.Table, error) {
	root, err := Tree(arg)
	if err != nil {
		return nil, err
	}
	return Resolve(root)
}

// Parse is LoadDraft for text in memory. File names it in errors, and is where
// the paths of other tables start from.
func Parse(file string, data []byte) (*model.Table, error) {
	root, err := expand(file, data, nil)
	if err != nil {
		return nil, err
	}
	return Resolve(root)
}

// ParseLenient is Parse, but lists a table's Faults instead of refusing it.
func ParseLenient(file string, data []byte) (*model.Table, error) {
	root, err := expand(file, data, nil)
	if err != nil {
		return nil, err
	}
	return ResolveLenient(root)
}

// Tree returns a table's YAML with what it extends and borrows merged in.
func Tree(arg string) (*yamltree.Node, error) {
	file, data, err := find(arg, "")
	if err != nil {
		return nil, err
	}
	return expand(file, data, nil)
}

// find reads a built-in table, or a file whose path starts from dir.
func find(arg, dir string) (file string, data []byte, err error) {
	if slices.Contains(Builtin(), arg) {
		data, err = spec.Files.ReadFile(arg + ".yaml")
		return builtinPrefix + arg, data, err
	}
	file = arg
	if dir != "" && !filepath.IsAbs(arg) {
		file = filepath.Join(dir, filepath.FromSlash(arg))
	}
	info, err := os.Stat(file)
	if err == nil && info.IsDir() { // such as the table's generated package
		if _, err := os.Stat(filepath.Clean(file) + ".yaml"); err == nil {
			return "", nil, fmt.Errorf("%s: is a folder; did you mean %q?", arg, filepath.Clean(arg)+".yaml")
		}
	}
	if os.IsNotExist(err) && !strings.ContainsAny(arg, `./\`) {
		known := Builtin()
		if _, err := os.Stat(file + ".yaml"); err == nil {
			return "", nil, fmt.Errorf("%s: no such file or built-in table; did you mean %q?", arg, arg+".yaml")
		}
		return "", nil, fmt.Errorf("%s: no such file or built-in table%s", arg, diag.Suggest(arg, known))
	}
	data, err = textfile.Read(file, yamltree.MaxBytes)
	return file, data, err
}
