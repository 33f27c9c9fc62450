package grammar

import (
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/wordpattern"
)

// terms finds things by the key of a wording. A wording that two things share
// finds neither.
type terms[T comparable] map[string]T

func (t terms[T]) add(thing T, keys ...string) {
	for _, key := range keys {
		if other, taken := t[key]; taken && other != thing {
			var none T
			t[key] = none
		} else if key != "" {
			t[key] = thing
		}
	}
}

// vocabulary is how a document refers to what a table declares.
type vocabulary struct {
	synonyms wordpattern.Synonyms
	subjects terms[bool]
	states   terms[*model.State]
	facts    map[string][]*model.State // conditions that hold in these states by definition
	timers   terms[*model.Timer]
	purposes map[*model.Timer]terms[bool]
	vars     terms[*model.Var]
	negated  terms[*model.Var] // wordings for a bool's being false
	inputs   terms[*model.Input]
	effects  terms[*model.Effect]
	messages terms[*model.Message]
	fields   map[*model.Message]terms[*model.Field]
	values   map[*model.Enum]terms[*model.EnumValue]

	errs diag.List
}

func (v *vocabulary) key(text string) string { return v.synonyms.Split(text).Key() }

// phrases returns the keys of a declaration's phrases: those that start with
// "!", or the others.
func (v *vocabulary) phrases(d model.Decl, negated bool) (keys []string) {
	for _, p := range d.Phrases {
		text, not := strings.CutPrefix(p, "!")
		forms, err := wordpattern.Expand(text)
		if err != nil {
			v.errs.Add(d.Pos, "phrase %q of %s is malformed: %v; write [optional words] and (one|other)", p, d.Name, err)
		}
		for _, form := range forms {
			if not == negated {
				keys = append(keys, v.key(form))
			}
		}
	}
	return keys
}

// wordings returns the keys of a declaration's phrases and title, or of its name
// if it has no phrases.
func (v *vocabulary) wordings(d model.Decl) []string {
	keys := append(v.phrases(d, false), v.key(d.Title))
	if len(d.Phrases) == 0 {
		keys = append(keys, v.key(d.Name), v.key(strings.ReplaceAll(d.Name, "_", " ")))
	}
	return keys
}

func (v *vocabulary) learn(t *model.Table, m *model.Machine) error {
	*v = vocabulary{
		synonyms: v.synonyms, subjects: terms[bool]{}, states: terms[*model.State]{}, facts: map[string][]*model.State{},
		timers: terms[*model.Timer]{}, purposes: map[*model.Timer]terms[bool]{}, vars: terms[*model.Var]{}, negated: terms[*model.Var]{},
		inputs: terms[*model.Input]{}, effects: terms[*model.Effect]{}, messages: terms[*model.Message]{},
		fields: map[*model.Message]terms[*model.Field]{}, values: map[*model.Enum]terms[*model.EnumValue]{},
	}
	v.subjects.add(true, v.phrases(m.Decl, false)...)
	for _, s := range m.States {
		v.learnState(s)
	}
	for _, timer := range m.Timers {
		v.learnTimer(timer)
	}
	for _, x := range m.VarsOf(model.Config, model.Stored, model.Flag) {
		v.vars.add(x, v.wordings(x.Decl)...)
		v.negated.add(x, v.phrases(x.Decl, true)...)
	}
	for _, in := range m.Inputs {
		v.inputs.add(in, v.wordings(in.Decl)...)
	}
	for _, e := range m.Effects {
		v.effects.add(e, v.wordings(e.Decl)...)
	}
	for _, msg := range t.Messages {
		v.messages.add(msg, v.wordings(msg.Decl)...)
		v.fields[msg] = terms[*model.Field]{}
		for _, f := range msg.Fields {
			v.fields[msg].add(f, v.wordings(f.Decl)...)
			if x := model.Find(m.Vars, f.Name); x != nil && len(f.Phrases) == 0 {
				v.fields[msg].add(f, v.wordings(x.Decl)...)
			}
		}
	}
	for _, enum := range t.Enums {
		v.values[enum] = terms[*model.EnumValue]{}
		for _, value := range enum.Values {
			v.values[enum].add(value, v.wordings(value.Decl)...)
		}
	}
	return v.errs.Err()
}

func (v *vocabulary) learnState(s *model.State) {
	v.states.add(s, v.key(s.Name), v.key(s.Title), v.key(s.Name+": "+s.Title))
	for _, key := range v.phrases(s.Decl, false) {
		v.facts[key] = append(v.facts[key], s)
	}
}

func (v *vocabulary) learnTimer(t *model.Timer) {
	v.timers.add(t, v.key(t.Name), v.key(strings.ReplaceAll(t.Name, "_", "-")))
	v.purposes[t] = terms[bool]{}
	v.purposes[t].add(true, append(v.phrases(t.Decl, false), v.key(t.Title))...)
}
