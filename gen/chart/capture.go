package chart

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/conform"
)

// Capture returns the chart of a capture's steps, numbered by frame. Each address
// has a line, a group's too, since a capture does not show who received a message.
func Capture(t *model.Table, name string, steps []conform.Step, findings []conform.Finding) *Chart {
	c := &Chart{title: name, subtitles: []string{"Held to " + t.Name + ": " + t.Origin()}, notes: map[int]string{}}
	var addresses []netip.Addr
	for _, s := range steps {
		for _, a := range []netip.Addr{s.From, s.To} {
			if !slices.Contains(addresses, a) {
				addresses = append(addresses, a)
			}
		}
	}
	slices.SortStableFunc(addresses, func(a, b netip.Addr) int { return int(model.Truth(a.IsMulticast()) - model.Truth(b.IsMulticast())) })
	for _, a := range addresses {
		kind := "host"
		if a.IsMulticast() {
			kind = "group"
		}
		c.actors = append(c.actors, actor{a.String(), kind})
	}
	for _, f := range findings {
		after := 0 // not every packet of media has a row
		for _, s := range steps {
			if s.Frame <= f.Frame {
				after = max(after, s.Frame)
			}
		}
		c.notes[after] = strings.TrimPrefix(fmt.Sprintf("%s. Frame %d, %s, %s", c.notes[after], f.Frame, f.Clause, f.Text), ". ")
	}
	for i, s := range steps {
		var details []string
		for _, f := range s.Fields {
			details = append(details, strings.TrimSuffix(f.Name+" = "+f.Value, " = true"))
		}
		r := row{
			number: s.Frame, actor: slices.Index(addresses, s.To), sent: true,
			arrow: &arrow{from: slices.Index(addresses, s.From), name: s.Message, detail: strings.Join(details, ", ")},
			event: cmp.Or(alternatives(s.Causes), "send"), clause: alternatives(s.Clauses),
		}
		if s.Clauses == nil && s.Problem != "" {
			r.event, r.ignored = "unexplained", "by any rule"
		}
		if i == 0 || s.Time != steps[i-1].Time {
			r.time = fmt.Sprintf("%.3f s", s.Time.Seconds())
		}
		c.rows = append(c.rows, r)
	}
	return c
}

func alternatives(all []string) string {
	const most = 3
	if len(all) > most {
		all = append(all[:most-1:most-1], fmt.Sprintf("%d more", len(all)-most+1))
	}
	return strings.Join(all, " or ")
}
