package tablefile

import (
	"fmt"
	"go/token"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// This file knows what a newcomer writes from habit, be it the specification's
// wording or another tool's, and says what the format has for it.

var ruleKeyFor = map[string]string{
	"from": "in", "state": "in", "on": "upon", "event": "upon", "trigger": "upon", "guard": "if", "condition": "if",
	"do": "shall", "steps": "shall", "actions": "shall", "to": "enter", "next": "enter", "goto": "enter", "target": "enter",
}

// respell reports a rule's foreign keys, and returns the rule as it was meant, so
// that its other errors are found in the same run.
func (r *resolver) respell(rule *node) *node {
	for _, e := range rule.Entries {
		if key := ruleKeyFor[e.Key.Text]; key != "" && rule.Get(key) == nil {
			r.Fail(e.Key, "unknown key %q in a rule; did you mean %q?", e.Key.Text, key)
			rule = rule.With(e.Key.Text, nil).With(key, e.Value)
		}
	}
	return rule
}

func (r *resolver) suggestTrigger(m *model.Machine, text string) string {
	for word := range strings.FieldsSeq(text) {
		switch {
		case model.Find(m.Timers, word) != nil:
			return fmt.Sprintf(`; did you mean "expiry %s"?`, word)
		case model.Find(r.t.Messages, word) != nil:
			return fmt.Sprintf(`; did you mean "receive %s"?`, word)
		case model.Find(m.Inputs, word) != nil:
			return fmt.Sprintf(`; did you mean "user %s"?`, word)
		}
	}
	return `; write "user INPUT", "receive MESSAGE" or "expiry TIMER"`
}

func (sc scope) suggestStep(text string) string {
	if state, ok := strings.CutPrefix(text, "enter "); ok {
		return `; write "enter: ` + state + `" after the steps`
	}
	if meant := sc.reword(text); meant != "" {
		return fmt.Sprintf("; did you mean %q?", meant)
	}
	known := model.Names(sc.machine.Effects)
	for _, t := range sc.machine.Timers {
		known = append(known, "start "+t.Name, "restart "+t.Name, "stop "+t.Name)
	}
	if first, rest, ok := strings.Cut(text, " "); ok {
		for _, verb := range []string{"store", "clear", "draw", "make", "add", "remove", "generate", "send"} {
			if strings.Contains(diag.Suggest(first, []string{verb}), "did you mean") {
				known = append(known, verb+" "+rest)
			}
		}
	}
	if hint := diag.Suggest(text, known); strings.Contains(hint, "did you mean") {
		return hint
	}
	return `; declare it under "effects", or begin with start, restart, stop, store, clear, draw, make, add, remove, generate or send`
}

// reword returns the step that some other wording stands for, or "".
func (sc scope) reword(text string) string {
	bare := strings.TrimPrefix(text, "shall ")
	verb, rest, _ := strings.Cut(bare, " ")
	kind, isVerb := verbs[verb]
	timer := strings.TrimPrefix(rest, "timer ")
	target, _, assigns := strings.Cut(strings.TrimPrefix(bare, "set "), "=")
	isTimer, isVar := model.Find(sc.machine.Timers, timer) != nil, model.Find(sc.machine.Vars, rest) != nil
	switch {
	case isVerb && kind <= model.Stop && isTimer:
		return verb + " " + timer
	case verb == "cancel" && isTimer:
		return "stop " + timer
	case verb == "increment" && isVar:
		return "store " + rest + " = " + rest + " + 1"
	case verb == "decrement" && isVar:
		return "store " + rest + " = " + rest + " - 1"
	case assigns && token.IsIdentifier(strings.TrimSpace(target)):
		return "store " + strings.TrimPrefix(bare, "set ")
	case bare != text && (isVerb || model.Find(sc.machine.Effects, bare) != nil):
		return bare
	}
	return ""
}
