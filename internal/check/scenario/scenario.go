// Package scenario plays a script of user actions, waits and network faults on
// a table in virtual time, and holds the run to the script's expectations. It
// also writes any trace as such a script. docs/scenarios.md describes the format.
package scenario

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/spec"
)

// Format is the version of the scenario format.
const Format = 1

// Scenario is a script with every name resolved against one table.
type Scenario struct {
	Name  string // its file's, without the extension
	Title string
	Table string // the table that it says it was written for, or ""
	World *world.World

	start     *world.State
	durations map[timer]time.Duration // those that replace a default
	clocks    []time.Duration         // by actor: its reading when the run begins
	manual    bool                    // no message arrives and no timer expires unless a step says so
	steps     []step
}

// timer is one actor's timer.
type timer struct {
	actor int
	*model.Timer
	key model.Value // 0 for a timer that has none, and for all of one that has
}

// Builtin returns the names of a table's built-in scenarios, in order.
func Builtin(t *model.Table) []string { return builtin(t.Name) }

func builtin(table string) (names []string) {
	files, _ := spec.Files.ReadDir("scenarios/" + table) // a table need not have any
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".yaml"))
	}
	slices.Sort(names)
	return names
}

// Load reads a scenario for a table: a built-in one by NAME, another table's by
// TABLE/NAME, or a file by path.
func Load(t *model.Table, arg string) (*Scenario, error) {
	for _, name := range []string{t.Name + "/" + arg, arg} {
		if data, err := spec.Files.ReadFile("scenarios/" + name + ".yaml"); err == nil {
			s, err := Parse(t, "built-in "+name, data)
			if err == nil {
				s.Name = path.Base(name)
			}
			return s, err
		}
	}
	if _, err := os.Stat(arg); os.IsNotExist(err) && !strings.HasSuffix(arg, ".yaml") {
		owner, name, qualified := strings.Cut(arg, "/")
		if !qualified {
			owner, name = t.Name, arg
		}
		if _, err := os.Stat(arg + ".yaml"); err == nil {
			return nil, fmt.Errorf("%s: no such file; did you mean %q?", arg, arg+".yaml")
		}
		if known := builtin(owner); known != nil {
			return nil, fmt.Errorf("%s: no such file, or built-in scenario of %s%s", arg, owner, diag.Suggest(name, known))
		}
	}
	data, err := textfile.Read(arg, yamltree.MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(t, arg, data)
}
