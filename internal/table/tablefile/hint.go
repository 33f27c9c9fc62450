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
			return fmt.Sprintf(`; did you mean "%s"?`, model.Trigger{Input: model.Find(m.Inputs, word)})
		}
	}
	return `; write "user INPUT", "receive MESSAGE", "expiry TIMER", "signal SIGNAL" or "entry"`
}

func (sc scope) suggestStep(text string) string {
	if meant := sc.reword(text); meant != "" {
		return fmt.Sprintf("; did you mean %q?", meant)
	}
	known := model.Names(sc.machine.Effects)
	for _, t := range sc.machine.Timers {
		known = append(known, "start "+t.Name, "restart "+t.Name, "stop "+t.Name)
	}
	if first, rest, ok := strings.Cut(text, " "); ok {
		for _, verb := range []string{"store", "clear", "draw", "make", "add", "remove", "generate", "send", "enter", "increment", "tell", "create", "destroy"} {
			if strings.Contains(diag.Suggest(first, []string{verb}), "did you mean") {
				known = append(known, verb+" "+rest)
			}
		}
	}
	if hint := diag.Suggest(text, known); strings.Contains(hint, "did you mean") {
		return hint
	}
	return `; declare it under "effects", or begin with a verb of the format, such as start, stop, store, clear, send, enter, if or may`
}

// reword returns the step that some other wording stands for, or "".
func (sc scope) reword(text string) string {
	bare := strings.TrimPrefix(text, "shall ")
	verb, rest, _ := strings.Cut(bare, " ")
	kind, isVerb := verbs[verb]
	timer := strings.TrimPrefix(rest, "timer ")
	target, _, assigns := strings.Cut(strings.TrimPrefix(bare, "set "), "=")
	isTimer := model.Find(sc.machine.Timers, timer) != nil
	switch {
	case isVerb && kind <= model.Stop && isTimer:
		return verb + " " + timer
	case verb == "cancel" && isTimer:
		return "stop " + timer
	case assigns && token.IsIdentifier(strings.TrimSpace(target)):
		return "store " + strings.TrimPrefix(bare, "set ")
	case bare != text && (isVerb || model.Find(sc.machine.Effects, bare) != nil):
		return bare
	}
	return ""
}
