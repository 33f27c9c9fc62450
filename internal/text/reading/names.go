package reading

import (
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Name gives a short name to each thing that the rules use and that has none.
// Earlier, if not nil, is the named reading of another version of the text: the
// same words keep the name that they have there, and other words get none of those.
func (r *Reading) Name(earlier *Reading) {
	n := namer{used: r.Used(), before: map[string]string{}, taken: map[string]bool{}}
	if earlier != nil {
		earlier.walk(func(t *Thing) {
			if t.Key != "" && t.Name != "" && !t.Given {
				n.before[identity(t)] = t.Name
				n.taken[space(t)+strings.ToLower(t.Name)] = true
			}
		})
	}
	var nameless []*Thing
	r.walk(func(t *Thing) {
		switch {
		case !n.used[t] && !t.Given:
		case t.Name == "" && n.before[identity(t)] == "":
			nameless = append(nameless, t)
		default:
			if t.Name == "" {
				t.Name = n.before[identity(t)]
			}
			n.taken[space(t)+strings.ToLower(t.Name)] = true
		}
	})
	n.common = commonWords(r.Shared, n.used)
	for _, m := range r.Machines {
		if subject := titleWords(strings.Join(m.Phrases[:min(1, len(m.Phrases))], "")); len(subject) > 1 {
			n.mute = append(n.mute, strings.ToLower(subject[0]))
		}
	}
	n.settle(nameless)
}

func (r *Reading) walk(visit func(*Thing)) {
	for all := slices.Concat(r.Machines, r.Shared); len(all) > 0; all = append(all[1:], all[0].Members...) {
		visit(all[0])
	}
}

// identity is the same for one thing in two readings.
func identity(t *Thing) string {
	if t == nil {
		return ""
	}
	return identity(t.Owner) + "/" + t.Kind.String() + " " + t.Key
}

// space returns what the things share whose names must differ.
func space(t *Thing) string {
	switch t.Kind {
	case Field, Argument:
		return identity(t.Owner) + t.Owner.Title
	case Input, Signal:
		return "event"
	case Effect:
		return "effect"
	case Enum, Record:
		return "type"
	}
	return ""
}

type namer struct {
	used   map[*Thing]bool
	before map[string]string
	taken  map[string]bool
	common int      // words with which every message's title starts
	mute   []string // words of the machine's own name
}

// settle names things by their first few words. Those that would share a name each
// take a word that tells them from the rest, so that no name depends on which came first.
func (n *namer) settle(things []*Thing) {
	picked := map[*Thing][]int{}
	for _, t := range things {
		for i, w := range n.words(t) {
			if i < length(t) && (w != spare[t.Kind == Stored] || i == 0) {
				picked[t] = append(picked[t], i)
			}
		}
	}
	spelt := func(t *Thing) string {
		var ws []string
		for _, i := range picked[t] {
			ws = append(ws, n.words(t)[i])
		}
		return spell(t, ws)
	}
	for range 3 {
		groups := map[string][]*Thing{}
		for _, t := range things {
			key := space(t) + strings.ToLower(spelt(t))
			groups[key] = append(groups[key], t)
		}
		for key, group := range groups {
			for _, t := range group {
				if len(group) == 1 && !n.taken[key] && !reserved(t, spelt(t)) || t.Kind == Stored && onlyStored(group, t) && !n.taken[key] {
					continue
				}
				best, fewest := -1, len(group)
				for i, w := range n.words(t) {
					sharing := 0
					for _, o := range group {
						if o != t && slices.Contains(n.words(o), w) {
							sharing++
						}
					}
					if !slices.Contains(picked[t], i) && sharing < fewest && (sharing < len(group)-1 || len(group) == 1) {
						best, fewest = i, sharing
					}
				}
				if best >= 0 {
					picked[t] = slices.Sorted(slices.Values(append(picked[t], best)))
				}
			}
		}
	}
	for _, t := range things {
		t.Name = spelt(t)
		for i := 2; n.taken[space(t)+strings.ToLower(t.Name)] || reserved(t, t.Name); i++ {
			t.Name = spell(t, []string{spelt(t), strconv.Itoa(i)})
		}
		n.taken[space(t)+strings.ToLower(t.Name)] = true
	}
}

// onlyStored reports whether t is the one stored value of a group that has no machine,
// so that it keeps the plain name.
func onlyStored(group []*Thing, t *Thing) bool {
	return len(group) > 1 && !slices.ContainsFunc(group, func(o *Thing) bool { return o != t && (o.Kind == Stored || o.Kind == Machine) })
}

// length is how many words a name starts with.
func length(t *Thing) int {
	switch t.Kind {
	case State, Message, Value:
		return 6
	case Stored:
		if !strings.HasPrefix(t.Key, Question.String()) {
			return 5
		}
	case Input:
		return 1
	case Config:
		if t.Setting != "" {
			return 1
		}
	case Machine, Argument:
		return 2
	}
	return 3
}

var (
	wordOfTitle = regexp.MustCompile(`[A-Za-z0-9]+(?:-[A-Za-z0-9]+)*(?:'s)?`)
	service     = regexp.MustCompile(`^MC[A-Z][A-Za-z]+$`)
	filler      = strings.Fields("a an the of to in on for with by from as at into is are was were be been has have had does do did that this which it its " +
		"and or based stored value values about toward towards can s there any when associated corresponding off-network state machine " +
		"additional timer calculation indication receiving received provide provided indicating present leaf already")
	generic = strings.Fields("authorised authorized enabled cancel allowed")
)

// spare is the word that a stored value, or any other, takes where its own words do
// not tell it from another thing.
var spare = map[bool]string{true: "kept", false: "given"}

func titleWords(title string) []string {
	return slices.DeleteFunc(wordOfTitle.FindAllString(title, -1), service.MatchString)
}

// words returns the words of which a thing's name is made, the most telling first
// where their order is free.
func (n *namer) words(t *Thing) []string {
	ws := titleWords(t.Title)
	switch {
	case t.Setting != "":
		ws = strings.Split(t.Setting, "/")
		if slices.Reverse(ws); len(ws) > 1 && slices.Contains(generic, strings.ToLower(ws[0])) {
			ws = slices.Concat([]string{ws[1] + ws[0]}, ws[2:])
		}
		return append(ws[:1:1], append([]string{"setting"}, ws[1:]...)...)
	case t.Kind == State:
		if _, title, prefixed := strings.Cut(t.Title, ":"); prefixed {
			return titleWords(title)
		}
		return ws
	case t.Kind == Message:
		return ws[min(n.common, max(0, len(ws)-1)):]
	case t.Kind == Value:
		return ws
	}
	var kept []string
	for i, w := range ws {
		lower := strings.ToLower(strings.TrimSuffix(w, "'s"))
		switch acts := t.Kind == Effect || t.Kind == Input; {
		case i == 0 && lower == "provide":
			kept = append(kept, "give")
		case t.Kind == Effect && i < 3 && ws[0] == "request" && slices.Contains(ws[:min(len(ws), 12)], "to") && (lower == "request" || lower == "client"):
		case t.Kind == Effect && i > 0 && i < 3 && lower == "user" && len(ws) > 4:
		case acts && i == 0:
			kept = append(kept, lower)
		case slices.Contains(filler, lower), t.Kind == Machine && (lower == "control" || lower == "basic"),
			slices.Contains(n.mute, lower) && t.Kind != Effect, lower == "call" && i == len(ws)-1 && i > 2 && ws[i-2] == "of":
		case lower == "identifier", lower == "identity":
			kept = append(kept, "ID")
		case w == strings.ToUpper(w):
			kept = append(kept, w)
		default:
			kept = append(kept, lower)
		}
	}
	switch t.Kind {
	case Term:
		kept = slices.Insert(kept, min(2, len(kept)), "time")
		if strings.Count(t.Key, " ") > 1 { // it reads a message
			kept = slices.Insert(kept, min(3, len(kept)), "received")
		}
	case Config, Question, Argument, Stored:
		kept = append(kept, spare[t.Kind == Stored])
	}
	return kept
}

// commonWords counts the words with which the titles of all messages start.
func commonWords(shared []*Thing, used map[*Thing]bool) int {
	var common []string
	count := 0
	for _, t := range shared {
		if t.Kind != Message || !used[t] || t.Key == "rtp" {
			continue
		}
		ws := titleWords(t.Title)
		if count++; count == 1 {
			common = ws
		}
		for i := range common {
			if i >= len(ws) || !strings.EqualFold(ws[i], common[i]) {
				common = common[:i]
				break
			}
		}
	}
	if count < 2 {
		return 0
	}
	return len(common)
}

func spell(t *Thing, ws []string) string {
	if len(ws) == 0 {
		ws = []string{"the", t.Kind.String()}
	}
	all := strings.Join(ws, " ")
	switch t.Kind {
	case State:
		return strings.ReplaceAll(all, " ", "-")
	case Message, Value:
		return strings.ToUpper(strings.NewReplacer(" ", "_", "-", "_").Replace(all))
	case Input, Signal, Effect:
		if all = strings.ReplaceAll(all, "'s", ""); !unicode.IsLetter(rune(all[0])) {
			return "the " + all
		}
		return all
	}
	name := ""
	for i, w := range strings.FieldsFunc(all, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch {
		case i > 0 || t.Kind == Enum || t.Kind == Record:
			name += strings.ToUpper(w[:1]) + w[1:]
		case w == strings.ToUpper(w):
			name = strings.ToLower(w)
		default:
			name = strings.ToLower(w[:1]) + w[1:]
		}
	}
	if name == "" || !unicode.IsLetter(rune(name[0])) {
		return "n" + name
	}
	return name
}

var (
	wordsOfRules = strings.Fields("self sender state none now true false user message handled any entry to for otherwise unread " +
		"has running implies contains len first full position min max pick upon exists old same author all some count can did")
	wordsOfSteps = strings.Fields("remain else may if")
)

// reserved reports whether a table would take a name for something else.
func reserved(t *Thing, name string) bool {
	switch t.Kind {
	case Effect:
		return slices.Contains(wordsOfSteps, strings.Fields(name)[0])
	case Input, Signal:
		return false
	case Field, Argument:
		return token.IsKeyword(name)
	}
	return token.IsKeyword(name) || slices.Contains(wordsOfRules, name)
}
