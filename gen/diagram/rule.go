package diagram

import "example.com/shall/internal/table/model"

// way is a row with its edge.
type way struct {
	from, to string
	entry    bool
	row
}

// ways returns each edge that a rule can take.
func ways(r *model.Rule) (all []way) {
	w := way{row: row{rule: r, upon: r.Upon.String(), names: []string{r.Upon.Name()}}}
	if guard := r.Guard(); guard != "" {
		w.conditions = []string{guard}
	}
	for _, s := range r.Steps {
		w.steps = append(w.steps, "• "+s.Brief())
	}
	for _, from := range r.In {
		w.from, w.to = from.Name, r.Target(from).Name
		all = append(all, w)
	}
	return all
}
