package scenario

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// step is one item of a script. Exactly one of the fields after text is set.
type step struct {
	pos  diag.Pos
	text string

	event   *event
	inject  *injection
	fix     []*given
	wait    time.Duration
	order   *order
	loop    []step
	expects []expectation
}

// event is one thing that happens to one actor.
type event struct {
	world.Action // without Link and Slot, which depend on the run
	packets      filter
	nth          int // among the packets that match, from 0
	given        []*given
}

// filter chooses packets. A nil field matches all.
type filter struct {
	message  *model.Message
	from, to *world.Member
}

func (f filter) matches(link world.Link, p world.Packet) bool {
	return (f.message == nil || f.message == p.Message) && (f.from == nil || f.from.Index == link.From) && (f.to == nil || f.to.Index == link.To)
}

// order tells the network what to do with some packets.
type order struct {
	verb string
	filter
	next bool // with the next transmission only
}

// The verbs of orders.
const (
	hold      = "hold"
	drop      = "drop"
	duplicate = "duplicate"
	resume    = "resume"
	deliver   = "deliver" // those now in flight only
)

// The endings of an event's text.
const (
	colliding   = "colliding"
	duplicating = "leaving a duplicate"
)

const (
	forEver   = "for ever"
	afterLoop = `nothing can happen after "for ever"; only expectations may follow it`
)

var (
	orderVerbs = []string{hold, drop, duplicate, resume, deliver}
	eventVerbs = []string{"user", "signal", "receive", "lose", "expiry"}
	wordOrMark = regexp.MustCompile(`,|[^,\s\pZ]+`)
	ordinal    = regexp.MustCompile(`^([1-9][0-9]{0,3})(st|nd|rd|th)$`)
)

// word is a word of a step, or a comma.
type word struct {
	text string
	pos  diag.Pos
}

func split(n *node) []word {
	var words []word
	for _, at := range wordOrMark.FindAllStringIndex(n.Text, -1) {
		pos := n.Pos
		if len(words) < 32 { // At takes time in proportion to the offset
			pos = n.At(at[0])
		}
		words = append(words, word{n.Text[at[0]:at[1]], pos})
	}
	return words
}

func join(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.ReplaceAll(strings.Join(texts, " "), " ,", ",")
}

func (r *reader) steps(n *node, inLoop bool) []step {
	var steps []step
	looped := false
	for _, item := range r.Items(n) {
		if item.Kind == yamltree.Map {
			for _, e := range item.Entries {
				s := r.keyed(e, inLoop || looped)
				if looped && (s.event != nil || s.inject != nil) {
					r.Fail(e.Key, afterLoop)
				}
				steps, looped = append(steps, s), looped || s.loop != nil
			}
			continue
		}
		if looped {
			r.Fail(item, afterLoop)
		}
		steps = append(steps, r.sentence(item))
	}
	return steps
}

// keyed reads a step that has a value: an expectation, a loop, or what is given.
func (r *reader) keyed(e yamltree.Entry, looped bool) step {
	words := split(e.Key)
	s := step{pos: e.Key.Pos, text: join(words)}
	switch {
	case s.text == forEver && looped:
		r.Fail(e.Key, `a scenario has only one "for ever"`)
	case s.text == forEver:
		if s.loop = r.steps(e.Value, true); s.loop == nil {
			r.Fail(e.Key, `"for ever" needs the steps that repeat`)
		}
	case s.text == "expect":
		s.expects = r.ofRun(e)
	case len(words) == 2 && words[0].text == "expect":
		if m := r.actor(words[1].pos, words[1].text); m != nil {
			s.expects = r.ofActor(m, e)
		}
	case len(words) > 2 && words[1].text == "send":
		s.inject = r.injection(words, e.Value)
	case len(words) > 2 && slices.Contains(eventVerbs, words[1].text):
		if s.event = r.event(words); s.event != nil {
			inputs := slices.DeleteFunc([]*model.Input{s.event.Trigger.Input}, func(in *model.Input) bool { return in == nil })
			s.event.given = r.givens(r.w.Members[s.event.Actor:][:1], func(*world.Member) []*model.Input { return inputs }, e.Value)
		}
	case len(words) > 0 && len(words) <= 2 && words[0].text == "fix":
		s.fix = r.fix(words, e)
	case s.text == "wait" || slices.Contains(orderVerbs, s.text) || r.w.Member(s.text) != nil:
		r.Fail(e.Key, "write this step without the colon, as in %q", strings.TrimSpace(s.text+" "+e.Value.Text))
	default:
		r.Fail(e.Key, `unknown step %q; those with a colon are "expect ACTOR:", "expect:", "fix:", "for ever:", and events with values`, s.text)
	}
	return s
}

// sentence reads a step that is one line of words.
func (r *reader) sentence(n *node) step {
	before := len(r.Errs)
	r.Text(n)
	words := split(n)
	s := step{pos: n.Pos, text: join(words)}
	switch {
	case len(r.Errs) > before:
	case len(words) == 0:
		r.Fail(n, "this step is empty")
	case len(words) > 2 && slices.Contains(eventVerbs, words[1].text):
		s.event = r.event(words)
	case len(words) > 2 && words[1].text == "send":
		s.inject = r.injection(words, nil)
	case words[0].text == "wait":
		s.wait = r.duration(&node{Pos: words[min(1, len(words)-1)].pos, Text: join(words[1:])})
	case slices.Contains(orderVerbs, words[0].text):
		s.order = r.order(words)
	case words[0].text == "expect":
		r.Fail(n, `an expectation needs a colon, as in "expect %s: %s"`, r.w.Members[0].Name, r.w.Members[0].Machine.States[0].Name)
	case r.w.Member(words[0].text) == nil:
		r.Fail(n, "unknown actor or step %q%s", words[0].text, diag.Suggest(words[0].text, slices.Concat(r.actorNames(), []string{"wait"}, orderVerbs)))
	case model.Find(r.w.Member(words[0].text).Machine.Inputs, join(words[1:])) != nil:
		r.Errs.Add(words[1].pos, "did you mean %q?", words[0].text+" user "+join(words[1:]))
	case len(words) > 2:
		r.Errs.Add(words[1].pos, "unknown event %q%s", words[1].text, diag.Suggest(words[1].text, eventVerbs))
	default:
		r.Fail(n, `say what happens to %s: "user INPUT", "receive MESSAGE", "lose MESSAGE" or "expiry TIMER"`, words[0].text)
	}
	return s
}

func isComma(w word) bool { return w.text == "," }

func (r *reader) event(words []word) *event {
	m := r.actor(words[0].pos, words[0].text)
	if m == nil {
		return nil
	}
	e, verb, rest := &event{Action: world.Action{Actor: m.Index}}, words[1].text, words[2:]
	at := rest[0].pos
	var endings []word
	if i := slices.IndexFunc(rest, isComma); i >= 0 {
		rest, endings = rest[:i], rest[i:]
	}
	switch verb {
	case "user", "signal":
		e.Trigger = model.Trigger{Kind: model.User, Input: one(r, at, "input", join(rest), m.Machine.Offered())}
	case "expiry":
		t := r.timer(m, word{join(rest), at})
		e.Trigger, e.Key = model.Trigger{Kind: model.Expiry, Timer: t.Timer}, t.key
	default:
		if len(rest) > 1 && ordinal.MatchString(rest[0].text) {
			nth, _ := strconv.Atoi(rest[0].text[:len(rest[0].text)-2]) // the pattern has only digits there
			e.nth, rest = nth-1, rest[1:]
		}
		if e.packets = r.filter(rest); e.packets.to != nil || len(rest)%2 == 0 {
			r.Errs.Add(at, `write "%s %s MESSAGE", and "from ACTOR" if it matters`, m.Name, verb)
		}
		e.packets.to, e.Trigger = m, model.Trigger{Kind: model.Receive, Message: e.packets.message}
		if verb == "lose" {
			e.Fate = world.Lose
		}
	}
	r.endings(e, verb, endings)
	return e
}

// timer reads TIMER, or for a keyed one TIMER[ACTOR].
func (r *reader) timer(m *world.Member, w word) timer {
	name, key, keyed := strings.Cut(w.text, "[")
	t := timer{actor: m.Index, Timer: one(r, w.pos, "timer", name, m.Machine.Timers)}
	switch {
	case t.Timer == nil:
	case keyed != t.Keyed:
		r.Errs.Add(w.pos, `write TIMER[ACTOR] for a timer with "per: identity", and only for such a one`)
	case keyed:
		if who := r.actor(w.pos, strings.TrimSuffix(key, "]")); who != nil {
			t.key = model.ActorID(who.Index)
		}
	}
	return t
}

// endings reads the words from an event's first comma on.
func (r *reader) endings(e *event, verb string, words []word) {
	for len(words) > 0 {
		end := 1 + slices.IndexFunc(append(slices.Clip(words[1:]), word{text: ","}), isComma)
		switch text := join(words[1:end]); {
		case text == colliding && verb != "lose":
			e.Collide = true
		case text == duplicating && verb == "receive":
			e.Fate = world.Duplicate
		default:
			r.Errs.Add(words[0].pos, `%q cannot end this step; an event may end in ", %s", and a receive in ", %s"`, text, colliding, duplicating)
			return
		}
		words = words[end:]
	}
}

func (r *reader) order(words []word) *order {
	o, rest := &order{verb: words[0].text}, words[1:]
	if len(rest) > 0 && rest[0].text == "next" {
		if o.next = true; o.verb == resume || o.verb == deliver {
			r.Errs.Add(rest[0].pos, `"next" goes with hold, drop and duplicate; for one message, write "ACTOR receive MESSAGE"`)
		}
		rest = rest[1:]
	}
	o.filter = r.filter(rest)
	return o
}

// filter reads [MESSAGE] [from ACTOR] [to ACTOR].
func (r *reader) filter(words []word) (f filter) {
	ends := map[string]**world.Member{"from": &f.from, "to": &f.to}
	if len(words) > 0 && (ends[words[0].text] == nil || model.Find(r.w.Table.Messages, words[0].text) != nil) {
		f.message, words = model.Lookup(&r.Errs, words[0].pos, "message", words[0].text, r.w.Table.Messages), words[1:]
	}
	for ; len(words) > 0; words = words[2:] {
		end := ends[words[0].text]
		if end == nil || len(words) == 1 {
			r.Errs.Add(words[0].pos, `cannot read %q; after the message come "from ACTOR" and "to ACTOR", once each`, join(words))
			break
		}
		*end = r.actor(words[1].pos, words[1].text)
		delete(ends, words[0].text)
	}
	return f
}
