package starter

import (
	"bytes"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"example.com/shall/gen/golang"
	"example.com/shall/internal/base/textfile"
)

// leastGo is the oldest language version that generated code builds with.
const leastGo = "1.21"

// librarySums are the library's lines of go.sum. With them, the go command
// fetches it when it is first needed, and init needs no network and no Go.
const librarySums = `github.com/looplab/fsm v1.0.3 h1:qtxBsa2onOs0qFOtkqwf5zE0uP0+Te+wlIvXctPKpcw=
github.com/looplab/fsm v1.0.3/go.mod h1:PmD3fFvQEIsjMEfvZdrCDZ6y8VwKTwWNjlpEr6IKPO4=
`

const maxModuleFile = 16 << 20

// joinModule returns a folder's import path, and the changes by which its module
// comes to require the library. Outside any module, they start one at newPath.
func joinModule(dir, newPath string) (importPath string, files []file, err error) {
	root, inside, err := findModule(dir)
	if err != nil {
		return "", nil, err
	}
	modPath, sumPath := filepath.Join(root, "go.mod"), filepath.Join(root, "go.sum")
	what := "now requires " + golang.Library
	text, err := textfile.Read(modPath, maxModuleFile)
	if errors.Is(err, fs.ErrNotExist) {
		text, what = fmt.Appendf(nil, "module %s\n\ngo %s\n", newPath, leastGo), "a new module, "+newPath
	} else if err != nil {
		return "", nil, err
	}
	mod, err := modfile.Parse(modPath, text, nil)
	switch {
	case err != nil:
		return "", nil, err
	case mod.Module == nil:
		return "", nil, fmt.Errorf("%s: it has no module line", modPath)
	case mod.Go == nil || version.Compare("go"+mod.Go.Version, "go"+leastGo) < 0:
		return "", nil, fmt.Errorf("%s: generated code needs Go %[2]s or later; run \"go mod edit -go=%[2]s\"", modPath, leastGo)
	}
	importPath = path.Join(mod.Module.Mod.Path, inside)
	if slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool { return r.Mod.Path == golang.Library }) {
		return importPath, nil, nil
	}
	mod.AddNewRequire(golang.Library, golang.LibraryVersion, false)
	mod.SortBlocks()
	if text, err = mod.Format(); err != nil {
		return "", nil, err
	}
	sums, err := textfile.Read(sumPath, maxModuleFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", nil, err
	}
	if len(sums) > 0 && !bytes.HasSuffix(sums, []byte("\n")) {
		sums = append(sums, '\n')
	}
	return importPath, []file{{Change{modPath, what}, text, true}, {Change{sumPath, "has that library's checksums"}, append(sums, librarySums...), true}}, nil
}

// findModule returns the folder of the go.mod that governs dir, and the way from
// there to dir. Without one, the folder is dir.
func findModule(dir string) (root, inside string, err error) {
	at, err := filepath.Abs(dir)
	if err != nil {
		return "", "", err
	}
	// The go command, too, passes over a go.mod in the temporary folder.
	for ; at != filepath.Dir(at) && at != filepath.Clean(os.TempDir()); at = filepath.Dir(at) {
		if _, err := os.Stat(filepath.Join(at, "go.mod")); err == nil && inside == "" {
			return dir, "", nil
		} else if err == nil {
			return at, inside, nil
		}
		inside = path.Join(filepath.Base(at), inside)
	}
	return dir, "", nil
}
