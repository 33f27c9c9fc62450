package promela

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// code is statements that run in turn, with no choice among them.
type code []statement

// statement is a line, or else an "if" that takes the first of its arms that applies.
type statement struct {
	line  string
	steps int // how many of Spin's the line is
	arms  []arm
}

type arm struct {
	condition, remark string
	body              code
}

func do(format string, args ...any) code { return long(1, format, args...) }

func long(steps int, format string, args ...any) code {
	return code{{line: fmt.Sprintf(format, args...), steps: steps}}
}

func when(condition string, body code) code { return choice(arm{condition: condition, body: body}) }

// choice leaves out the arms that cannot be taken. It nests a great many, so that stages can divide them.
func choice(arms ...arm) code {
	const most = 64
	arms = slices.DeleteFunc(slices.Clone(arms), func(a arm) bool { return a.condition == "false" })
	if i := slices.IndexFunc(arms, func(a arm) bool { return a.condition == "true" }); i >= 0 {
		arms = arms[:i+1]
	}
	for len(arms) > 0 && len(arms[len(arms)-1].body) == 0 {
		arms = arms[:len(arms)-1]
	}
	switch {
	case len(arms) == 0:
		return nil
	case arms[0].condition == "true":
		return arms[0].body
	case len(arms) > most:
		arms = append(arms[:most:most], arm{condition: "true", body: choice(arms[most:]...)})
	case arms[len(arms)-1].condition != "true":
		arms = append(arms, arm{condition: "true"})
	}
	return code{{arms: arms}}
}

// steps bounds how many statements Spin will count.
func (c code) steps() (n int) {
	for _, s := range c {
		n += s.steps
		for _, a := range s.arms {
			n += 2 + a.body.steps()
		}
	}
	return n
}

func (t *text) code(c code) {
	for _, s := range c {
		if s.arms == nil {
			t.line("%s;", s.line)
			continue
		}
		if a := s.arms; len(a) == 2 && len(a[0].body) == 1 && a[0].body[0].arms == nil && a[0].remark == "" && a[1].body == nil {
			t.line("if :: %s -> %s :: else fi;", a[0].condition, a[0].body[0].line)
			continue
		}
		t.line("if")
		for _, a := range s.arms {
			head := ":: " + a.condition
			if a.condition == "true" {
				head = ":: else"
			}
			if len(a.body) > 0 {
				head += " ->"
			}
			if a.remark != "" {
				head += " /* " + remark(a.remark) + " */"
			}
			t.block(head, "", func() { t.code(a.body) })
		}
		t.line("fi;")
	}
}

// oneLine words code that has no "if".
func (c code) oneLine() string {
	var lines []string
	for _, s := range c {
		lines = append(lines, s.line)
	}
	return strings.Join(lines, "; ")
}

// stageSteps is well within the 2048 statements that Spin takes in a d_step.
const stageSteps = 1000

// stage is a d_step that runs when the variable "stage" has its number, and says which is next.
type stage struct {
	remark string
	body   code
}

// reserve returns the number of a stage that has yet to be filled.
func (x *export) reserve(remark string) int {
	x.stages = append(x.stages, stage{remark: remark})
	return len(x.stages)
}

func goTo(stage int) code { return do("stage = %d", stage) }

// fill gives a stage some code, and then an ending that says which is next. What does
// not fit goes to further stages.
func (x *export) fill(number int, body, ending code) {
	spill := func(c code) code {
		if len(c) == 1 && c[0].arms == nil {
			return c
		}
		more := x.reserve("")
		x.stages[more-1].body = c
		return goTo(more)
	}
	rest, steps := ending, ending.steps()
	for _, s := range slices.Backward(body) {
		own := code{s}.steps()
		if steps+own > stageSteps {
			rest, steps = spill(rest), 1
		}
		if own <= stageSteps || s.arms == nil {
			rest, steps = append(code{s}, rest...), steps+own
			continue
		}
		arms := slices.Clone(s.arms)
		for i, a := range arms {
			more := x.reserve(a.remark)
			x.fill(more, a.body, rest)
			arms[i].body = goTo(more)
		}
		rest = code{{arms: arms}}
		steps = rest.steps()
	}
	x.stages[number-1].body = rest
}

// lookUp words the value at an index, given as text, among some. The first has the index from.
func lookUp(index string, from int, values []string) string {
	if i, err := strconv.Atoi(index); err == nil && i >= from && i-from < len(values) {
		return values[i-from]
	}
	last := values[len(values)-1]
	text := last
	for i, v := range slices.Backward(values) {
		if v != last {
			text = fmt.Sprintf("(%s == %d -> %s : %s)", index, i+from, v, text)
		}
	}
	return text
}
