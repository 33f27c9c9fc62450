package diagram

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/picture"
)

func (g *graph) mermaid() []byte {
	var b strings.Builder
	title := slices.Concat([]string{g.title, g.role}, g.subtitles, []string{g.warning})
	title = slices.DeleteFunc(title, func(part string) bool { return part == "" })
	b.WriteString(picture.MermaidHeader(title...) + "stateDiagram-v2\n")
	ids := map[string]string{} // a state's own name may be one of Mermaid's words
	for i, s := range g.states {
		ids[s.name] = "s" + strconv.Itoa(i+1)
		fmt.Fprintf(&b, "    state \"%s\" as %s\n", mermaidLines(s.caption(), s.title), ids[s.name])
	}
	if !g.noStart {
		b.WriteString("    [*] --> s1\n")
	}
	for _, e := range g.edges {
		var lines []string
		for _, r := range e.rows {
			lines = append(lines, fmt.Sprintf("%s %s %s (%s)", looks[r.mark].sign, r.upon, r.guard(g.detailed), r.rule.Clause))
			if g.detailed {
				lines = append(lines, r.steps...)
			}
		}
		if lines != nil {
			fmt.Fprintf(&b, "    %s --> %s: %s\n", ids[e.from], ids[e.to], mermaidLines(lines...))
		}
	}
	return []byte(b.String())
}

func mermaidLines(lines ...string) string {
	var kept []string
	for _, line := range lines {
		line = strings.ReplaceAll(line, "*", "∗") // in a state, even the entity is Markdown
		// "direction LR" is a statement wherever in a line it stands.
		if line = strings.ReplaceAll(picture.Mermaid(line), "direction ", "direction#32;"); line != "" {
			kept = append(kept, line)
		}
	}
	return strings.Join(kept, "<br>")
}
