// Package groupview shows a broadcast-group policy, and what it would make of
// one broadcast, as text, JSON and a diagram. The decisions are runtime/groups'.
package groupview

import (
	"errors"
	"slices"

	"example.com/shall/runtime/groups"
)

// Report is what shall groups prints. Its JSON, which has full IDs, is
// released: add, never change.
type Report struct {
	Users     int     `json:"users"`
	B1        int     `json:"b1"`
	B2        int     `json:"b2"`
	Release13 bool    `json:"release13"`
	Groups    []Group `json:"groups"`
	Broadcast *Answer `json:"broadcast,omitempty"`

	policy *groups.Policy
	index  map[string]int // into Groups
}

// Group is one group of a Report.
type Group struct {
	ID      string      `json:"id"`
	Kind    groups.Kind `json:"kind"`
	Level   int         `json:"level"`
	Members []string    `json:"members"` // those listed in it directly
	Groups  []string    `json:"groups"`

	def groups.Group
}

// Answer says who would hear a broadcast, and which calls would give way.
type Answer struct {
	User    string   `json:"user"`
	Group   string   `json:"group"`
	Allowed bool     `json:"allowed"`
	Reason  string   `json:"reason,omitempty"` // why it is not
	Hears   []string `json:"hears"`
	Misses  []Miss   `json:"misses"`
	Calls   []Fate   `json:"calls"`
}

// Miss is a member who would not hear the broadcast.
type Miss struct {
	User   string `json:"user"`
	Reason string `json:"reason"`
}

// Fate is what would become of a call in progress.
type Fate struct {
	Group      string         `json:"group"`
	Originator string         `json:"originator,omitempty"`
	Emergency  bool           `json:"emergency"`
	Outcome    groups.Outcome `json:"outcome"`
	Reason     string         `json:"reason"`
}

// New reports on every group of a policy.
func New(p *groups.Policy) *Report {
	c := p.Config()
	r := &Report{Users: len(c.Users), B1: c.B1, B2: c.B2, Release13: c.Release13, Groups: []Group{}, policy: p}
	for _, g := range c.Groups {
		r.Groups = append(r.Groups, Group{g.ID, g.Kind, p.Level(g.ID), list(g.Members), list(g.Groups), g})
	}
	r.reindex()
	return r
}

// list makes an empty list [] in JSON, not null.
func list(ids []string) []string { return append([]string{}, ids...) }

func (r *Report) reindex() {
	r.index = make(map[string]int, len(r.Groups))
	for i, g := range r.Groups {
		r.index[g.ID] = i
	}
}

func (r *Report) group(id string) *Group { return &r.Groups[r.index[id]] }

// Narrow keeps one group, those beneath it, and those whose calls give way to
// the broadcast, if Ask has been called.
func (r *Report) Narrow(group string) error {
	top, err := r.policy.Group(group)
	if err != nil {
		return err
	}
	kept := map[string]bool{}
	var keep func(id string)
	keep = func(id string) {
		if !kept[id] {
			kept[id] = true
			for _, child := range r.group(id).Groups {
				keep(child)
			}
		}
	}
	keep(top.ID)
	if r.Broadcast != nil {
		for _, f := range r.Broadcast.Calls {
			if f.Outcome != groups.Continues {
				keep(f.Group)
			}
		}
	}
	r.Groups = slices.DeleteFunc(r.Groups, func(g Group) bool { return !kept[g.ID] })
	r.reindex()
	return nil
}

// Ask adds the answer about a broadcast. A refusal is an answer, not an error.
func (r *Report) Ask(broadcast groups.Call, now groups.Situation) error {
	d, err := r.policy.Decide(broadcast, now)
	refusal, refused := errors.AsType[groups.Refusal](err)
	if err != nil && !refused {
		return err
	}
	a := &Answer{
		User: r.policy.Full(broadcast.Originator), Group: r.policy.Full(broadcast.Group), Allowed: !refused, Reason: string(refusal),
		Hears: list(d.Hears), Misses: []Miss{}, Calls: []Fate{},
	}
	for _, m := range d.Misses {
		a.Misses = append(a.Misses, Miss(m))
	}
	for _, f := range d.Calls {
		a.Calls = append(a.Calls, Fate{f.Call.Group, f.Call.Originator, f.Call.Emergency, f.Outcome, f.Reason})
	}
	r.Broadcast = a
	return nil
}
