package engine

import (
	"encoding/json"
	"fmt"
	"slices"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// What the script knows of a table. The fields keep their Go names there.
type (
	tableData struct {
		Name       string
		Header     string // opens a saved scenario
		Format     int    // of a scenario
		Machines   []machineData
		Messages   []string
		Properties []propertyData
		Worlds     []worldData
	}
	machineData struct {
		Name           string
		States, Timers []string
		Final          []bool
		Vars           []varData
		Meanings       []string // of the states
		Clauses        []string // of the rules
	}
	varData struct {
		Name, Title string
		Type        string // a collection's is that of its members
		Hidden      bool   // an observer, which is no part of the machine
	}
	propertyData struct {
		Name, Title, Kind string
		Quiet             []string // the actions that have stopped when it is due
	}
	worldData struct {
		Name, Title string
		Network     model.Network
		Calls       int
		Size        int          // the world's own count; 0 if it names its actors one by one
		Layouts     []layoutData // by size
	}
	layoutData struct {
		Size    int
		Members []memberData
		Links   []world.Link
		Words   map[string][]string // by type and value
	}
	memberData struct {
		Name    string
		Machine int
		Self    model.Value
		Inputs  []inputData
		Free    []int               // the variables in which Starts differ
		Starts  [][]json.RawMessage // its variables under each of its configs
		Routes  [][]int             // the links for each message
		Tokens  [][2]model.Value    // what each draw gives, and gives if it collides
	}
	inputData struct {
		Name, Title string
		Counted     bool
	}
)

var kinds = map[model.PropertyKind]string{model.Always: "always", model.Sometimes: "sometimes", model.Eventually: "eventually", model.NoDeadlock: "deadlock"}

func describe(t *model.Table, most int) tableData {
	d := tableData{Name: t.Name, Header: scenario.Mark, Format: scenario.Format, Messages: model.Names(t.Messages)}
	for _, m := range t.Machines {
		machine := machineData{Name: m.Name, States: model.Names(m.States), Timers: model.Names(m.Timers), Vars: []varData{}, Clauses: []string{}}
		for _, s := range m.States {
			machine.Final, machine.Meanings = append(machine.Final, s.Final), append(machine.Meanings, s.Title)
		}
		for _, v := range m.Vars {
			worded := v.Type
			if isCollection(worded) {
				worded = worded.Element()
			}
			machine.Vars = append(machine.Vars, varData{v.Name, v.Title, worded.String(), v.Kind == model.Observer})
		}
		for _, r := range m.Rules {
			machine.Clauses = append(machine.Clauses, r.Clause)
		}
		d.Machines = append(d.Machines, machine)
	}
	for _, p := range t.Properties {
		d.Properties = append(d.Properties, propertyData{p.Name, p.Title, kinds[p.Kind], quiet(t, p.Quiet)})
	}
	for _, spec := range t.Worlds {
		data := worldData{Name: spec.Name, Title: spec.Title, Network: spec.Network, Calls: spec.Calls}
		if g := counted(spec); g != nil {
			data.Size = g.Count
		}
		for size := min(data.Size, 1); size <= max(most, data.Size) && (size == 0 || data.Size > 0); size++ {
			if w, err := world.New(t, spec, world.Options{UEs: size}); err == nil { // or there is no such size
				data.Layouts = append(data.Layouts, layOut(w))
			}
		}
		if data.Layouts != nil {
			d.Worlds = append(d.Worlds, data)
		}
	}
	return d
}

// quiet lists the actions that world counts as quiet, each as "MACHINE TRIGGER FATE".
func quiet(t *model.Table, q model.Quiet) []string {
	all := []string{}
	for _, m := range t.Machines {
		for _, trigger := range t.Triggers(m) {
			for fate, name := range []string{world.Deliver: "deliver", world.Duplicate: "duplicate", world.Lose: "lose"} {
				if a := (world.Action{Trigger: trigger, Fate: world.Fate(fate)}); a.Quiet(q) && (a.Fate == world.Deliver || trigger.Kind == model.Receive) {
					all = append(all, fmt.Sprint(m.Index, " ", trigger, " ", name))
				}
			}
		}
	}
	return all
}

// counted returns the group whose size can change, or nil.
func counted(spec *model.World) *model.Group {
	if i := slices.IndexFunc(spec.Groups, func(g *model.Group) bool { return g.Count > 0 }); i >= 0 {
		return spec.Groups[i]
	}
	return nil
}

// Size returns the Size of the script's layout for a world.
func Size(w *world.World) (size int) {
	for _, m := range w.Members {
		if m.Group == counted(w.Spec) {
			size++
		}
	}
	return size
}

// Choices returns, for each actor, which of its Starts a run began with.
func Choices(t *world.Trace) []int {
	choices := make([]int, len(t.World.Members))
	for i, m := range t.World.Members {
		choices[i] = slices.IndexFunc(m.Configs(), func(config map[*model.Var]model.Value) bool {
			return slices.Equal(m.Start(config).Vars, t.Start.Nodes[i].Vars)
		})
	}
	return choices
}

func layOut(w *world.World) layoutData {
	l := layoutData{Size: Size(w), Links: append([]world.Link{}, w.Links...), Words: words(w)}
	for _, m := range w.Members {
		data := memberData{Name: m.Name, Machine: m.Machine.Index, Self: model.ActorID(m.Index), Inputs: []inputData{}, Free: []int{}}
		for _, in := range m.Group.Inputs {
			data.Inputs = append(data.Inputs, inputData{in.Name, in.Title, in.Counted})
		}
		for _, v := range m.Free {
			data.Free = append(data.Free, v.Index)
		}
		for _, config := range m.Configs() {
			vars := []json.RawMessage{}
			for i, value := range m.Start(config).Vars[:len(m.Machine.Vars)] {
				vars = append(vars, constant(m.Machine.Vars[i].Type, value))
			}
			data.Starts = append(data.Starts, vars)
		}
		for _, msg := range w.Table.Messages {
			data.Routes = append(data.Routes, append([]int{}, w.Routes(m.Index, msg, 0)...))
		}
		for n := range w.MaxDraws() {
			data.Tokens = append(data.Tokens, [2]model.Value{w.Token(m.Index, n, false), w.Token(m.Index, n, true)})
		}
		l.Members = append(l.Members, data)
	}
	return l
}

// words formats every value of the types that can be absent.
func words(w *world.World) map[string][]string {
	greatest := map[model.Type]int{
		{Kind: model.Identity}: len(w.Members), {Kind: model.Opaque}: len(w.Members), {Kind: model.Text}: len(w.Table.Texts),
		{Kind: model.Token}: int(model.NewToken(model.MaxDraws-1, true)),
	}
	for _, enum := range w.Table.Enums {
		greatest[model.Type{Kind: model.Enumerated, Enum: enum}] = len(enum.Values)
	}
	all := map[string][]string{}
	for t, last := range greatest {
		for v := range model.Value(last + 1) {
			all[t.String()] = append(all[t.String()], w.Format(t, v))
		}
	}
	return all
}
