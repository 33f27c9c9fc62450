package tablefile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// numbering says how to number the steps of one list.
type numbering struct {
	given  bool   // the rule numbers some of its steps itself
	parent string // the number of the step around them
	depth  int
}

var stepLabel = regexp.MustCompile(`^([0-9]+[A-Za-z]?|[a-z]+[0-9]?|[A-Z]+)\)\s+`)

// numbersGiven reports whether any step in a tree begins with a number.
func numbersGiven(n *node) bool {
	return n != nil && (stepLabel.MatchString(n.Text) || slices.ContainsFunc(n.Items, numbersGiven) ||
		slices.ContainsFunc(n.Entries, func(e yamltree.Entry) bool {
			return numbersGiven(e.Key) || e.Value.Kind == yamltree.List && numbersGiven(e.Value)
		}))
}

// place words a place in a list as 3GPP does at its depth.
func (n numbering) place(i int) string {
	switch {
	case n.depth == 1 && i < 26:
		return string(rune('a' + i))
	case n.depth == 2 && i < 39:
		return strings.Repeat("x", (i+1)/10) + []string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"}[(i+1)%10]
	case n.depth == 3 && i < 26:
		return string(rune('A' + i))
	}
	return strconv.Itoa(i + 1)
}

// item is one entry of a list of steps, taken apart.
type item struct {
	text     span
	body     *node // what follows its colon, or nil
	number   string
	numbered bool
	within   numbering // for the steps in its body
}

// steps reads a list of steps.
func (sc scope) steps(list *node, numbers numbering) (steps []*model.Step) {
	r, last := sc.r, numbers.parent
	if numbers.depth > model.MaxDepth {
		r.Fail(list, "steps nest at most %d deep; give the inner ones a rule of their own", model.MaxDepth)
		return nil
	}
	for i, n := range r.Items(list) {
		it, ok := r.item(n)
		var labels []string
		for m := stepLabel.FindStringSubmatch(it.text.text); m != nil; m = stepLabel.FindStringSubmatch(it.text.text) {
			labels, it.text = append(labels, m[1]), it.text.from(len(m[0]))
		}
		if it.numbered = labels != nil; !numbers.given {
			labels = []string{numbers.place(i)}
		}
		if labels != nil {
			last = strings.TrimSpace(numbers.parent + " " + strings.Join(labels, " "))
		}
		it.number, it.within = last, numbering{numbers.given, last, numbers.depth + 1}
		verb, _ := it.text.cut(" ")
		if ok && (verb.text == "else" || verb.text == "otherwise") && model.Find(sc.machine.Effects, it.text.text) == nil {
			sc.otherwise(it, steps)
			continue
		}
		var s *model.Step
		if ok {
			s = sc.step(it)
		}
		if s == nil {
			r.holes[sc.machine] = true
			continue
		}
		steps = append(steps, s)
	}
	return steps
}

func (r *resolver) item(n *node) (item, bool) {
	switch {
	case n.Kind == yamltree.Map && len(n.Entries) == 1:
		return item{text: whole(r, n.Entries[0].Key), body: n.Entries[0].Value}, true
	case n.Kind == yamltree.Scalar:
		return item{text: whole(r, n)}, true
	}
	r.Fail(n, `expected one step, such as "start T1"; indent a message's fields beneath its step`)
	return item{}, false
}

// arm reads a condition, if there is one, and the steps under it.
func (sc scope) arm(it item, condition *span) *model.Arm {
	a := &model.Arm{Number: it.number, Numbered: it.numbered, Rule: sc.rule, Pos: it.text.pos()}
	if condition != nil {
		a.If = sc.typed(*condition, boolType)
	}
	if len(sc.r.Items(it.body)) == 0 {
		sc.r.Errs.Add(a.Pos, `a branch needs a colon and steps, as in "if CONDITION: [start T1]"; write "remain" if it has none`)
	}
	a.Steps = sc.steps(it.body, it.within)
	return a
}

// otherwise adds an else to the branch that stands before it.
func (sc scope) otherwise(it item, before []*model.Step) {
	_, rest := it.text.cut(" ")
	var condition *span
	if word, after := rest.cut(" "); word.text == "if" {
		condition = &after
	} else if rest.text != "" {
		sc.r.Errs.Add(rest.pos(), `write "else" or "else if CONDITION"`)
	}
	a := sc.arm(it, condition)
	if len(before) == 0 || before[len(before)-1].Kind != model.Branch || before[len(before)-1].Exhaustive() {
		sc.r.Errs.Add(a.Pos, `an else needs an "if" just before it, at the same depth`)
		return
	}
	s := before[len(before)-1]
	a.Else, s.Arms = true, append(s.Arms, a)
}

// may reads a choice: "may STEP", "may: [STEPS]" or "may NAME: [STEPS]".
func (sc scope) may(it item, rest span) *model.Arm {
	verb, object := rest.cut(" ")
	object, _ = object.cut(" ")
	name := rest.text
	var a *model.Arm
	switch kind, isStep := verbs[verb.text]; {
	case rest.text != "" && it.body == nil, isStep && (kind == model.Tell || kind == model.Add && object.text == "to" || model.Find(sc.r.t.Messages, object.text) != nil):
		a, name = &model.Arm{Number: it.number, Numbered: it.numbered, Rule: sc.rule, Pos: it.text.pos()}, ""
		it.text, it.numbered = rest, false
		if s := sc.step(it); s != nil {
			a.Steps = append(a.Steps, s)
		}
	default:
		a = sc.arm(it, nil)
	}
	if len(a.Steps) == 0 {
		return nil
	}
	if name == "" {
		name = a.Steps[0].Brief()
	}
	m := sc.machine
	q := model.Find(m.Questions, name)
	if q == nil {
		q = &model.Question{Choice: true}
		q.Decl, q.Type = model.Decl{Name: name, Index: len(m.Questions), Pos: a.Pos, Part: m}, boolType
		m.Questions = append(m.Questions, q)
	} else if !q.Choice {
		sc.r.Errs.Add(a.Pos, "%q already names a question; choose another name", name)
	}
	a.If = &model.Expr{Op: model.OpQuestion, Type: boolType, Question: q}
	return a
}

// label lists a rule's arms in its machine, and gives each a name of its own.
func label(m *model.Machine, rule *model.Rule) {
	var arms []*model.Arm
	numbers, labels := map[string]int{}, map[string]int{}
	rule.Walk(func(s *model.Step) {
		for _, a := range s.Arms {
			arms = append(arms, a)
			numbers[a.Number]++
		}
	})
	for _, a := range arms {
		switch a.Label = "step " + a.Number; {
		case a.Number == "":
			a.Label = a.Head()
		case numbers[a.Number] > 1:
			a.Label += ", " + a.Head()
		}
		if labels[a.Label]++; labels[a.Label] > 1 {
			a.Label += fmt.Sprintf(" (%d)", labels[a.Label])
		}
		a.Index, m.Arms = len(m.Arms), append(m.Arms, a)
	}
}
