// Package gen plans the files that are generated from tables: a Go package and
// diagrams for each. One plan serves for writing them and for finding drift.
// Each kind of output has a package beneath this one.
package gen

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/gen/diagram"
	"example.com/shall/gen/golang"
	"example.com/shall/internal/table/model"
)

// Options says where files go. Each table gets a folder in each of the two, and
// an empty path leaves that output out.
type Options struct {
	Go, Diagrams string
	// Prune says that those two hold no other table's files, so any are leftovers.
	// Without it, leftovers are looked for only in these tables' own folders.
	Prune bool
	// Brief keeps the diagrams to one SVG for each machine, as for a repository.
	Brief bool
}

// Set is the files of some tables, in memory.
type Set struct {
	options Options
	files   map[string]file // by path
}

// file is one planned file.
type file struct {
	// source is a digest of what the body is made from. A picture's own bytes may
	// differ from host to host, with rounding and compression.
	source string
	body   func() ([]byte, error)
}

// Plan returns the files of some tables. It reads and writes none, and lays out
// a diagram only when it is to be written.
func Plan(opt Options, tables ...*model.Table) (*Set, error) {
	s := &Set{options: opt, files: map[string]file{}}
	packages := map[string]*model.Table{}
	for _, t := range tables {
		name := golang.Package(t)
		if other := packages[name]; other != nil {
			return nil, fmt.Errorf("%s and %s would share the folder %s; name a table once, or rename one", other.Pos.File, t.Pos.File, name)
		}
		packages[name] = t
		if err := s.addGo(t); err != nil {
			return nil, err
		}
		if err := s.addDiagrams(t); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Paths returns the path of every file, in order.
func (s *Set) Paths() []string { return slices.Sorted(maps.Keys(s.files)) }

func (s *Set) addGo(t *model.Table) error {
	if s.options.Go == "" {
		return nil
	}
	sources, err := golang.Generate(t)
	for name, source := range sources {
		s.files[filepath.Join(s.options.Go, golang.Package(t), name)] = exact(source)
	}
	return err
}

// exact is a text file that is the same on every host.
func exact(text []byte) file {
	return file{digest(text), func() ([]byte, error) { return text, nil }}
}

func (s *Set) addDiagrams(t *model.Table) error {
	if s.options.Diagrams == "" {
		return nil
	}
	machines := diagram.Machines(t)
	for i, m := range machines {
		if j := slices.IndexFunc(machines[:i], func(other *model.Machine) bool { return strings.EqualFold(other.Name, m.Name) }); j >= 0 {
			return fmt.Errorf("%s: machines %s and %s would share their diagrams' files on Windows and macOS; rename one", m.Pos, machines[j].Name, m.Name)
		}
		if err := s.addMachine(filepath.Join(s.options.Diagrams, t.Name, m.Name), t, m); err != nil {
			return fmt.Errorf("drawing %s of %s: %w", m.Name, t.Name, err)
		}
	}
	return nil
}

// addMachine plans a small machine whole, with and without steps, and a large one as slides.
func (s *Set) addMachine(stem string, t *model.Table, m *model.Machine) error {
	if s.options.Brief {
		return s.addDiagram(stem, diagram.New(t, m, diagram.Options{}), ".svg")
	}
	every := []string{".dot", ".mmd", ".svg", ".png"}
	err := s.addDiagram(stem, diagram.New(t, m, diagram.Options{}), every...)
	if !diagram.Large(m) && m.Parts == nil {
		return errors.Join(err, s.addDiagram(stem+".steps", diagram.New(t, m, diagram.Options{Steps: true}), every...))
	}
	for _, v := range diagram.States(t, m, diagram.Options{}) {
		for i, slide := range v.Slides {
			name := stem + "." + v.Stem
			if i > 0 {
				name += "." + strconv.Itoa(i+1)
			}
			err = errors.Join(err, s.addDiagram(name, slide, ".svg"))
		}
	}
	return err
}

func (s *Set) addDiagram(stem string, d *diagram.Diagram, endings ...string) error {
	for _, ending := range endings {
		if ending == ".svg" || ending == ".png" {
			s.files[stem+ending] = file{digest(d.Source()), func() ([]byte, error) { return d.Render(ending) }}
			continue
		}
		text, err := d.Render(ending)
		if err != nil {
			return err
		}
		s.files[stem+ending] = exact(text)
	}
	return nil
}
