package grammar

import (
	"cmp"
	"slices"
	"strings"

	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	// verbs are those at which a sentence may be divided, and that may lack a "shall".
	verbs = set("start restart stop store cache set reset clear delete erase release remove add insert put update replace increment decrement increase decrease " +
		"initialize initiate generate create build destroy terminate send resend forward retransmit include enter remain stay move go return discard ignore skip " +
		"establish adjust inform notify indicate provide display show request instruct use associate accept reject cancel upgrade downgrade select convert perform give allow revoke determine compare compared check")
	nounsToo = set("request release start stop display update use set cancel return")

	unlessRunning = must("* if not [already] (started|running) [already] with *")
	insertOrMove  = must("* into LIST if not inserted yet or update position of * in LIST if already inserted to *")
	wouldDoAnyway = must("[it is|they are] [still] running|any|established|[this indication is] stored")
)

// actions reads what is to be done, with the conditions that come after it.
func (r *reader) actions(ws words, modal string) []*rd.Step {
	if len(ws) == 0 || r.tired() {
		return nil
	}
	if p, ok := unlessRunning.Match(ws); ok {
		ws = slices.Concat(p[0], ws[len(ws)-len(p[1])-1:], plainWords("if not running"))
	}
	if p, ok := insertOrMove.Match(ws); ok && p[1].Key() == p[3].Key() && p[0].Key() == "shall insert "+p[2].Key() { // which is what adding does
		ws = slices.Concat(p[0], plainWords("into"), p[1], plainWords("to"), p[4])
	}
	at := trailingIf(ws)
	if at < 0 {
		return r.modalGroups(ws, modal)
	}
	if t := r.claimed(modalWord.Trim(ws), rd.Effect); t != nil && ws.At(0) == "shall" {
		return []*rd.Step{{Verb: rd.Do, Thing: t}}
	}
	test, more := ws[at+1:], words(nil)
	for i := 1; i < len(test); i++ {
		if next := boundary(test, i); next > i && !nounsToo[test.At(next)] {
			test, more = test[:i:i], test[next:]
			break
		}
	}
	steps := r.modalGroups(andWord.TrimEnd(ws[:at:at]), modal)
	if steps == nil {
		return nil
	}
	if ws.At(at) == "unless" || !wouldDoAnyway.Is(test) || !undoes(steps[len(steps)-1], test) {
		r.about = steps
		e := r.condition(test)
		if r.about = nil; e == nil {
			r.explainCondition(test)
			return nil
		}
		steps = []*rd.Step{{Verb: rd.If, Value: negated(ws.At(at) == "unless", e), Steps: steps}}
	}
	if more == nil {
		return steps
	}
	if rest := r.actions(more, modalOf(ws, modal)); rest != nil {
		return append(steps, rest...)
	}
	return nil
}

// trailingIf returns the place of the condition that follows an action, or -1.
func trailingIf(ws words) int {
	for i := 2; i < len(ws)-1; i++ {
		if key, before := ws.At(i), ws.At(i-1); key == "unless" || key == "if" && before != "check" && before != "determine" && before != "as" {
			return i
		}
	}
	return -1
}

// undoes reports whether a step does nothing anyway unless a condition holds.
func undoes(s *rd.Step, test words) bool {
	switch s.Verb {
	case rd.Stop:
		return test.Has("running")
	case rd.Clear:
		return test.Has("any", "stored")
	case rd.Do:
		return s.Text == "release" || s.Text == "stop" || s.Text == "terminate"
	}
	return false
}

var modalWord = must("shall|should|may|must|can")

func modalOf(ws words, inherited string) string {
	if modals[ws.At(0)] {
		return ws.At(0)
	}
	return inherited
}

// boundary returns where the next action starts, if one ends before i, or else 0.
func boundary(ws words, i int) int {
	next := i
	if ws.At(next) == "and" {
		next++
	}
	if ws.At(next) == "then" {
		next++
	}
	if next >= len(ws)-1 || next == i && !ws[i].Comma || ws[next].Article || !verbs[ws.At(next)] && !isModal(ws, next) {
		return 0
	}
	return next
}

// modalGroups reads actions, of which each "shall" or "may" governs those up to the next.
func (r *reader) modalGroups(ws words, modal string) (steps []*rd.Step) {
	for len(ws) > 0 {
		modal, ws = modalOf(ws, modal), modalWord.Trim(ws)
		if negators[ws.At(0)] {
			r.cause, r.why = rd.CauseNegated, `it says "`+modal+" "+ws.At(0)+`", and a table can only leave a step out`
			return nil
		}
		group, rest := ws, words(nil)
		for i := 1; i < len(ws); i++ {
			if next := boundary(ws, i); next > 0 && isModal(ws, next) {
				group, rest = ws[:i:i], ws[next:]
				break
			}
		}
		own := r.conjuncts(group)
		if own == nil {
			return nil
		}
		if modal != "shall" && modal != "must" {
			own = []*rd.Step{{Verb: rd.May, Steps: own}}
		}
		steps, ws = append(steps, own...), rest
	}
	return steps
}

// conjuncts reads actions that are joined by "and".
func (r *reader) conjuncts(ws words) []*rd.Step {
	if len(ws) == 0 || r.tired() {
		return nil
	}
	if steps := r.action(ws); steps != nil {
		return steps
	}
	for i := 2; i < len(ws); i++ {
		next := boundary(ws, i)
		if next == 0 {
			continue
		}
		left := r.action(ws[:i:i])
		if left == nil {
			left = r.effect(ws[:i:i])
		}
		if left == nil {
			continue
		}
		if right := r.conjuncts(ws[next:]); right != nil {
			return append(left, right...)
		}
	}
	return r.effect(ws)
}

// action reads one thing that the machine itself does, or that the table claims.
func (r *reader) action(ws words) (steps []*rd.Step) {
	claim := r.claimed(ws, rd.Effect, rd.Signal)
	for _, read := range []func(words) []*rd.Step{r.timerAction, r.stateAction, r.machineAction, r.messageAction, r.listAction, r.fieldAction, r.storeAction} {
		if steps = read(ws); steps != nil {
			break
		}
	}
	switch {
	case claim == nil, steps != nil && (steps[0].Thing == nil || steps[0].Thing.Given || steps[0].Thing.Kind != rd.Stored):
		return steps
	case claim.Kind == rd.Signal:
		return []*rd.Step{{Verb: rd.Tell, Thing: claim}}
	}
	return []*rd.Step{{Verb: rd.Do, Thing: claim, Text: ws.At(0)}}
}

var (
	timing      = must("(start|stop|restart [GLOSS]|restart / start|start / restart) [associated] TIMER [*]")
	stoppingAll = must("stop (all|any) [running] timers")
	releaseAll  = must("(release * [resources]) (including|and) [stop] [any|all] [running] timers [associated with *]")
	whoseTimer  = must("(for|associated (with|to)|assigned to) *")
	withValue   = must("with (value|values) [GLOSS]")
	withSeconds = must("with value [of|set to] * (second|seconds)")
	// associated stands for the key of "the associated timer" until the whole rule is read.
	associated = rd.Word("associated", rd.Identity)
)

func (r *reader) timerAction(ws words) (steps []*rd.Step) {
	if p, ok := releaseAll.Match(ws); ok || stoppingAll.Is(ws) {
		if ok {
			steps = append(steps, &rd.Step{Verb: rd.Do, Thing: cmp.Or(r.claimed(ws, rd.Effect), r.claimed(ws[:1+len(p[0])], rd.Effect), r.intern(r.m.Machine, rd.Effect, ws.Key(), ws.Text(), rd.Type{}))})
		}
		for _, t := range slices.Concat(r.m.Machine.All(rd.Timer), r.listed) {
			if t.Kind == rd.Timer && t.Owner == r.m.Machine {
				steps = append(steps, &rd.Step{Verb: rd.Stop, Thing: t, Unordered: true})
			}
		}
		if steps == nil {
			steps = []*rd.Step{{Verb: rd.Nothing}}
		}
		return steps
	}
	p, ok := timing.Match(ws)
	if !ok || p[0] != nil && strings.TrimSuffix(flat(p[0]), " already") != "or start if not running" {
		return nil
	}
	verb := map[string]rd.Verb{"start": rd.Start, "stop": rd.Stop, "restart": rd.Restart}[ws.At(0)]
	if ws.At(1) == "/" {
		verb = rd.Restart
	}
	s, rest := &rd.Step{Verb: verb, Thing: r.thing(p[1])}, p[2]
	steps = []*rd.Step{s}
	for next := andWord.Trim(rest); first(next).Class == timerWord; next = andWord.Trim(rest) {
		steps, rest = append(steps, &rd.Step{Verb: verb, Thing: r.thing(next)}), next[1:]
	}
	whose, keyed := whoseTimer.Match(rest)
	seconds, fixed := withSeconds.Match(rest)
	switch {
	case ws.At(1) == "associated" && len(rest) == 0:
		s.Key = associated
	case len(rest) == 0:
		if c := r.calculations[citedClause(p[1][0].Cite)]; c != nil && verb != rd.Stop {
			s.Value = r.calculated(c, s.Thing, nil)
		}
	case len(steps) > 1:
		return nil
	case keyed || rest.At(1) == "which":
		if !keyed {
			whose[0] = slices.Concat(words{wordpattern.Made("participant", "")}, rest)
		}
		if s.Key = r.identity(whose[0]); s.Key == nil {
			return nil
		}
	case verb == rd.Stop:
		return nil
	case fixed && isNumber(seconds[0].Key()):
		s.Value = rd.Word(seconds[0].Key()+"s", rd.Duration)
	case withValue.Is(rest) && rest[1].Cite != "":
		if s.Value = r.duration(s.Thing, rest[1].Cite, rest[2:]); s.Value == nil {
			return nil
		}
	default:
		return nil
	}
	if s.Key != nil {
		r.keyed(s.Thing)
	}
	if verb != rd.Stop {
		r.place(s.Thing)
	}
	return steps
}

func (r *reader) keyed(timer *rd.Thing) { timer.Keyed = timer.Keyed || !timer.Given }

// place gives a timer or a counter to the first machine that starts it.
func (r *reader) place(t *rd.Thing) {
	if !t.Given && !r.placed[t] {
		t.Owner, r.placed[t] = r.m.Machine, true
	}
}

var (
	moving          = must("(enter [into|state to]|reenter|(move|go|return|transition) to) STATE [state]|set [general] state [for *] to STATE")
	remaining       = must("(remain|stay) in [state to] (STATE [state]|(current|same|this|that) state)")
	movingWith      = must("enter STATE (with respect to|using) *")
	movingAndEnding = must("enter STATE and then * is released")
	checking        = must("[for each received MESSAGE] check if *|(compare|compared) * with *")
	skipping        = must("skip (rest of|remaining) steps")
	dropping        = must("(discard|ignore) [received|this|that] (MESSAGE|MEDIA|message|it)")
)

func (r *reader) stateAction(ws words) []*rd.Step {
	if skipping.Is(ws) {
		return []*rd.Step{{Verb: rd.Nothing, Text: skipText}}
	}
	if p, ok := checking.Match(ws); ok && r.isLook(ws, p) {
		r.note("Step %s only looks, for the steps after it: %s.", r.at.Number, ws.Text())
		return []*rd.Step{{Verb: rd.Nothing}}
	}
	if p, ok := dropping.Match(ws); ok && len(r.receives()) > 0 && (p[0] == nil || slices.Contains(r.receives(), r.thing(p[0]))) {
		return []*rd.Step{{Verb: rd.Nothing}}
	}
	if p, ok := movingWith.Match(ws); ok && isHostText(p[1]) && !r.tests(p[1]) && !p[1].Has("and", "if") {
		r.note("Step %s enters its state %s.", r.at.Number, ws[2:].Text())
		ws = ws[:2]
	}
	if p, ok := movingAndEnding.Match(ws); ok && isMachine(p[1]) && r.machineNamed(p[1]) == r.m.Machine {
		if steps := r.stateAction(ws[:2]); steps != nil {
			return append(steps, &rd.Step{Verb: rd.Destroy, Thing: r.m.Machine})
		}
	}
	p, remains := remaining.Match(ws)
	if remains && p[0] == nil {
		return []*rd.Step{{Verb: rd.Remain}}
	}
	if !remains && !moving.Is(ws) {
		return nil
	}
	s := &rd.Step{Verb: rd.Enter, Thing: r.thing(ws[ws.Index(stateWord):])}
	switch {
	case s.Thing.Owner != r.m.Machine:
		r.explain(rd.CauseName, "%s is another machine's state", s.Thing.Title)
		return nil
	case (remains || ws.At(0) == "set") && only(r.rule.In) == s.Thing:
		s.Verb = rd.Remain
	case remains && !slices.Contains(r.rule.In, s.Thing) && len(r.rule.In) > 0:
		r.explain(rd.CauseName, "it says to remain in %q, but the procedure applies in another state", s.Thing.Title)
		return nil
	}
	return []*rd.Step{s}
}

// isLook reports whether a step only tests what the machine holds.
func (r *reader) isLook(ws words, p wordpattern.Parts) bool {
	if ws.Has("check") {
		e := r.condition(p[1])
		return e != nil && !e.Any(isOpen) && (p[0] == nil || r.isReceived(r.thing(p[0])))
	}
	return r.value(p[0], &rd.Thing{}, false) != nil && isHostText(p[1]) && !r.tests(p[1])
}

var (
	creating   = must("(create|initialize) *")
	destroying = must("(destroy|terminate|release) *")
	ofMachine  = must("associated with * state machine")
)

func (r *reader) machineAction(ws words) []*rd.Step {
	verb := rd.Create
	p, ok := creating.Match(ws)
	if !ok {
		verb = rd.Destroy
		p, ok = destroying.Match(ws)
	}
	if !ok || !isMachine(p[0]) || p[0].Has("and", "resources") {
		return nil
	}
	m := r.machineNamed(p[0])
	if m == nil {
		return nil
	}
	if cited := citedClause(first(cites(ws))); m == r.m.Machine && cited != "" && r.m.Clause != "" && !strings.HasPrefix(cited+".", r.m.Clause+".") {
		return nil
	}
	return []*rd.Step{{Verb: verb, Thing: m}}
}

func isMachine(ws words) bool {
	return strings.Contains(ws.Key(), "state machine") || strings.Contains(ws.Key(), "state transition")
}

// machineNamed returns the machine of the table that some words name, or nil.
func (r *reader) machineNamed(ws words) *rd.Thing {
	said := without(keys(ws), ofEveryMachine)
	var near []*part
	for _, p := range r.parts {
		if slices.ContainsFunc(p.titles, func(title []string) bool { return slices.Equal(title, said) }) {
			return p.Machine
		}
		if own := keys(p.name); subset(without(said, p.words), slices.Concat(p.titles...)) || p == r.m && (len(own) > 1 && subset(own, said) ||
			slices.ContainsFunc(p.titles, func(title []string) bool { return len(title) > 1 && subset(title, said) }) && len(r.parts) == 1) {
			near = append(near, p)
		}
	}
	if p := only(near); p != nil {
		return p.Machine
	}
	return nil
}
