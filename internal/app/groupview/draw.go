package groupview

import (
	"fmt"
	"strings"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/base/picture"
	"example.com/shall/runtime/groups"
)

// A diagram's limits, beyond which it is slow to lay out and of no use to a reader.
const maxDrawn, maxArrows = 200, 400

// looks gives each kind a colour. The kind is in the label too.
var looks = map[groups.Kind]struct{ ink, paper, style string }{
	groups.Ordinary:       {picture.Grey, picture.White, "filled"},
	groups.GroupBroadcast: {picture.Blue, picture.BluePaper, "rounded,filled"},
	groups.Temporary:      {picture.Blue, picture.BluePaper, "rounded,filled,dashed"},
	groups.UserBroadcast:  {picture.Green, picture.GreenPaper, "rounded,filled"},
}

// Diagram draws the groups, with an arrow to each that they hold. An answer marks the
// group of the broadcast, and the fate of each call.
func (r *Report) Diagram() (*diagram.Diagram, error) {
	arrows := 0
	for _, g := range r.Groups {
		arrows += len(g.Groups)
	}
	if len(r.Groups) > maxDrawn || arrows > maxArrows {
		return nil, fmt.Errorf("a diagram holds at most %d groups and %d arrows, and this one would have %d and %d; draw a part with --group",
			maxDrawn, maxArrows, len(r.Groups), arrows)
	}
	title, marks := "Broadcast groups\n"+r.summary(), map[string][]string{}
	if a := r.Broadcast; a != nil {
		if title = r.verdict(); a.Allowed {
			marks[a.Group] = []string{fmt.Sprintf("BROADCAST by %s, heard by %d", r.policy.Short(a.User), len(a.Hears))}
		}
		for _, f := range a.Calls {
			marks[f.Group] = append(marks[f.Group], f.call()+": "+strings.ToUpper(string(f.Outcome)))
		}
	}
	var dot strings.Builder
	fmt.Fprintf(&dot, `digraph {
	graph [rankdir=LR, fontname=Arial, fontsize=16, labelloc=t, label=%s]
	node [fontname=Arial, fontsize=12, shape=box, margin="0.15,0.1"]
	edge [color=%q]
`, diagram.Quote(title), picture.Grey)
	for i, g := range r.Groups {
		look, width := looks[g.Kind], 1.4
		lines := append([]string{r.policy.Short(g.ID) + " (" + g.heading() + ")"}, r.facts(&g)...)
		if marks[g.ID] != nil {
			lines, width = append(lines, marks[g.ID]...), 3.2
		}
		fmt.Fprintf(&dot, "\tg%d [label=%s, tooltip=%s, color=%q, fillcolor=%q, style=%q, penwidth=%g]\n",
			i, diagram.Quote(strings.Join(lines, "\n")), diagram.Quote(g.ID), look.ink, look.paper, look.style, width)
		for _, child := range g.Groups {
			fmt.Fprintf(&dot, "\tg%d -> g%d\n", i, r.index[child])
		}
	}
	return diagram.FromDOT([]byte(dot.String() + "}\n")), nil
}
