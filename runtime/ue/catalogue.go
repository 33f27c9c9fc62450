package ue

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/internal/assembly"
	"example.com/shall/runtime/internal/interpreted"
)

// defaults are the tables that run where none is named. MCVideo's published broadcast
// has no rule for a repeat, and does not time the originator.
var defaults = map[Service]string{MCPTT: "mcptt-ue", MCVideo: "mcvideo-broadcast-aligned"}

func wholeOf(s Service) string { return string(s) + "-ue" }

// builtin holds the built-in tables that have been prepared, as func() (*table, error).
var builtin sync.Map

// findTable returns the whole UE that a configuration runs.
func findTable(service Service, name string, hosted host.Table) (t *table, err error) {
	if service != "" && defaults[service] == "" {
		return nil, fmt.Errorf("unknown service %q%s", service, diag.Suggest(string(service), []string{string(MCPTT), string(MCVideo)}))
	}
	if hosted != nil && name != "" {
		return nil, errors.New("a UE runs one table: give it by name or as a package, not both")
	}
	switch name = cmp.Or(name, defaults[cmp.Or(service, MCPTT)]); {
	case hosted != nil:
		t, err = prepare(hosted)
	case compiled[name] != nil:
		once, _ := builtin.LoadOrStore(name, sync.OnceValues(func() (*table, error) { return prepare(compiled[name]()) }))
		t, err = once.(func() (*table, error))()
	default:
		var loaded *model.Table
		if loaded, err = tablefile.Load(name); err == nil {
			t, err = prepare(interpreted.New(loaded))
		}
	}
	if err == nil && service != "" && service != t.service {
		return nil, fmt.Errorf("table %s is for %s, not %s", t.name, t.service, service)
	}
	return t, err
}

// prepare takes a whole UE as it is, and puts any other table in the place of the one that it revises.
func prepare(h host.Table) (*table, error) {
	d, err := host.Describe(h)
	if err != nil {
		return nil, err
	}
	if len(d.Machines) != 1 {
		return nil, fmt.Errorf("table %s has %d kinds of actor, and a UE is one: %s", d.Name, len(d.Machines), whatRuns)
	}
	name, service := d.Name, serviceOf(h)
	if slices.ContainsFunc(d.Machines[0].Parts, func(p host.PartInfo) bool { return p.Included != "" }) {
		return newTable(name, service, h, d)
	}
	whole := compiled[wholeOf(service)]()
	outline, err := host.Describe(whole)
	if err != nil {
		return nil, err
	}
	revised := revises(d.Machines[0], outline.Machines[0])
	if revised == "" {
		return nil, fmt.Errorf("table %s shares no state with any machine of a UE: %s", name, whatRuns)
	}
	if h != compiled[revised]() {
		if whole, err = assemble(service, revised, h); err != nil {
			return nil, fmt.Errorf("table %s cannot stand for %s:\n%w", name, revised, err)
		} else if outline, err = host.Describe(whole); err != nil {
			return nil, err
		}
	}
	return newTable(name, service, whole, outline)
}

const whatRuns = "it runs mcptt-ue or mcvideo-ue, a table that they include, or a revision of one of those"

// wirings has each service's whole UE as its table says it, for the connections.
var wirings = map[Service]func() (*model.Table, error){
	MCPTT:   sync.OnceValues(func() (*model.Table, error) { return tablefile.Load(wholeOf(MCPTT)) }),
	MCVideo: sync.OnceValues(func() (*model.Table, error) { return tablefile.Load(wholeOf(MCVideo)) }),
}

func assemble(service Service, revised string, h host.Table) (host.Table, error) {
	wiring, err := wirings[service]()
	if err != nil {
		return nil, err
	}
	return assembly.New(wiring, func(included string) host.Table {
		if included == revised {
			return h
		}
		return compiled[included]()
	})
}

// revises returns the included table with which a machine shares the most states and timers, or "".
func revises(m, whole host.MachineInfo) string {
	words := func(m host.MachineInfo, keep func(host.PartInfo) bool) map[string]bool {
		all := map[string]bool{}
		for _, p := range m.Parts {
			for _, s := range p.States {
				all[s.Name] = all[s.Name] || keep(p)
			}
			for _, t := range m.Timers {
				if part, name := cutPart(t.Name); part == "" || part == p.Name {
					all[name] = all[name] || keep(p)
				}
			}
		}
		maps.DeleteFunc(all, func(_ string, kept bool) bool { return !kept })
		return all
	}
	own, best, most := words(m, func(host.PartInfo) bool { return true }), "", 1
	for _, part := range whole.Parts {
		shared := 0
		for word := range words(whole, func(p host.PartInfo) bool { return p.Included == part.Included }) {
			if own[word] {
				shared++
			}
		}
		if shared > most {
			best, most = part.Included, shared
		}
	}
	return best
}

// serviceOf asks a table's codec whether it knows any message of MCVideo: one in
// the carrier of TS 24.379 15.1.22, or a request of TS 24.581.
func serviceOf(h host.Table) Service {
	probes := [][]byte{[]byte("\x80\xCC\x00\x02ssrcMCV0")}
	for code := range 256 {
		probes = append(probes, []byte{0x16, byte(code)})
	}
	for _, probe := range probes {
		if _, _, err := h.Decode("", probe); host.FaultOf(err) != host.UnknownMessage {
			return MCVideo
		}
	}
	return MCPTT
}

// cutPart takes the part from before what it declares.
func cutPart(path string) (part, name string) {
	if part, name, ok := strings.Cut(path, "."); ok {
		return part, name
	}
	return "", path
}
