package grammar

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

// This file makes one word of each name that its form gives away, so that the
// words inside a name are never taken for those of the sentence.

// The classes of marked word, as patterns write them.
const (
	stateWord   = "STATE"
	foreignWord = "FOREIGN" // a state of a machine outside the table
	timerWord   = "TIMER"
	counterWord = "COUNTER"
	messageWord = "MESSAGE"
	mediaWord   = "MEDIA" // RTP media, which is a message too
	settingWord = "SETTING"
	bitWord     = "BIT"
	listWord    = "LIST"
	itemsWord   = "ITEMS" // a list of conditions
	badWord     = "BAD"   // a name that does not fit its declaration
)

// lex returns the words of a sentence.
func (r *reader) lex(text string) words {
	ws := r.split(text)
	marked := make(words, 0, len(ws))
	markers := []func(words, int) (int, string, *rd.Thing){r.markCoded, r.markState, r.markSetting, r.markMessage, r.markList, markBit}
	for i := 0; i < len(ws); {
		w, n := ws[i], 0
		for _, marker := range markers {
			var class string
			var t *rd.Thing
			if n, class, t = marker(ws, i); n > 0 {
				w = r.mark(ws[i:i+n], class, t)
				break
			}
		}
		if i += max(n, 1); w.Key == ";" && i < len(ws) { // it divides no more than a comma does
			ws[i].Comma = true
		} else if w.Key != ";" {
			marked = append(marked, w)
		}
	}
	return marked
}

func (r *reader) mention(t *rd.Thing, title string) {
	if t.Place.Clause == "" {
		t.Place = r.at
	}
	r.Mentions = append(r.Mentions, rd.Mention{Place: r.at, Thing: t, Title: title})
}

var (
	timerCode   = regexp.MustCompile(`^T[A-Z]{0,4}\d{1,4}[A-Za-z]?$`)
	counterCode = regexp.MustCompile(`^C[A-Z]{0,4}\d{1,4}[A-Za-z]?$`)
	symbol      = regexp.MustCompile(`^[A-Z][A-Z0-9_-]*[a-z]?\d*$|^[A-Z][A-Za-z]*[0-9_][A-Za-z0-9_-]*$`)
	codeLead    = must("[optional] (timer|timers|counter)")
)

// markCoded finds a timer or a counter: "the timer T1 (its purpose)".
func (r *reader) markCoded(ws words, i int) (int, string, *rd.Thing) {
	if strings.HasPrefix(ws[i].Key, "(counter ") { // the bracket opens too soon
		if inside := strings.Fields(ws[i].Inside()); len(inside) > 1 && counterCode.MatchString(inside[1]) {
			return 1, counterWord, r.codedThing(rd.Counter, inside[1], true)
		}
	}
	rest, called := codeLead.Cut(ws[i:])
	if len(rest) == 0 || !unicode.IsUpper(rune(first([]byte(rest[0].Text())))) || called && (rest[0].Article || rest[0].Comma) {
		return 0, "", nil
	}
	lead, name := ws.At(len(ws)-len(rest)-1), rest[0].Text()
	if rest = rest[1:]; called && isNumber(rest.At(0)) && timerCode.MatchString(name+rest.At(0)) && !timerCode.MatchString(name) {
		name, rest = name+rest.At(0), rest[1:]
	}
	kind, class := rd.Timer, timerWord
	switch {
	case !called && (rest.At(0) == ":" && len(rest) > 1 || r.codedState(name) != nil):
		return 0, "", nil
	case counterCode.MatchString(name), !called && r.coded[name] != nil && r.coded[name].Kind == rd.Counter, called && lead == "counter" && symbol.MatchString(name):
		if kind, class = rd.Counter, counterWord; called && lead != "counter" {
			r.remark(rd.TwoNames, "counter %s is called a timer", name)
		}
	case !timerCode.MatchString(name) && (!called || !symbol.MatchString(name)):
		return 0, "", nil
	}
	purpose := ""
	if len(rest) > 0 && rest[0].Class == wordpattern.Gloss && !qualifies(rest[0]) {
		purpose, rest = rest[0].Inside(), rest[1:]
	}
	if rest.At(0) == kind.String() && !called && !rest[0].Article && !rest[0].Comma {
		rest = rest[1:]
	}
	n := len(ws) - i - len(rest)
	// A name that is merely stopped or awaited is more likely a slip than new.
	t := r.codedThing(kind, name, kind == rd.Counter || !r.strict || ws.At(i-1) == "start" || ws.At(i-1) == "restart")
	if t == nil {
		r.explain(rd.CauseName, "the table has no timer %s", name)
		return n, badWord, nil
	}
	if r.mention(t, purpose); !r.titled(t, purpose) {
		r.explain(rd.CauseName, "the purpose of %s %s is %q; if %q means that too, add it to its phrases", kind, name, t.Title, purpose)
		return n, badWord, nil
	}
	return n, class, t
}

func (r *reader) codedThing(kind rd.Kind, name string, declare bool) *rd.Thing {
	kinds := []rd.Kind{rd.Timer}
	if kind == rd.Counter {
		kinds = []rd.Kind{rd.Counter, rd.Stored}
	}
	for _, t := range slices.Concat(r.reach(kinds...)...) {
		if t.Name == name || t.Name == strings.ReplaceAll(name, "-", "_") {
			return t
		}
	}
	t := r.coded[name]
	if t == nil && declare {
		t = &rd.Thing{Kind: kind, Name: name}
		r.coded[name] = t
	}
	if t != nil && t.Owner == nil {
		if t.Owner, r.listed = r.m.Machine, append(r.listed, t); kind == rd.Counter {
			t.Type.Base = rd.Int
		}
	}
	return t
}

// titled reports whether a title may be taken for that of a state, timer or
// counter whose code it comes with.
func (r *reader) titled(t *rd.Thing, title string) bool {
	ws := r.split(title)
	if t.Title == "" && !t.Given {
		t.Title = title
		delete(r.known, t)
	}
	if len(ws) == 0 || t.Title == "" || r.split(t.Title).Key() == ws.Key() || t.Given && r.wordingsOf(t).has(ws) {
		return true
	}
	if t.Given && r.strict && t.Kind != rd.Counter {
		return false
	}
	said := fmt.Sprintf("%s %s is called %q here and %q elsewhere", t.Kind, t.Name, title, t.Title)
	if !slices.ContainsFunc(r.Remarks, func(remark rd.Remark) bool { return remark.Text == said }) {
		r.remark(rd.TwoNames, "%s", said)
	}
	if !t.Given {
		r.alias(t, title)
	}
	return true
}

var qualifiers = set("if unless when while where except provided until once after before optional optionally otherwise shall should may")

// qualifies reports whether what stands in brackets could limit a requirement.
func qualifies(gloss wordpattern.Word) bool {
	return slices.ContainsFunc(strings.Fields(strings.Trim(gloss.Key, "()")), func(w string) bool { return qualifiers[w] })
}

func isNumber(key string) bool { return key != "" && strings.Trim(key, "0123456789") == "" }

var (
	settingLead  = must("[value|values] [of] PATH")
	settingTrail = must("[leaf node] [[present] in [user|group|ue|service] [initial] (profile|configuration)]")
	parameter    = must("* / * parameter")
)

// markSetting finds the value of a leaf node.
func (r *reader) markSetting(ws words, i int) (int, string, *rd.Thing) {
	path := ""
	rest, ok := settingLead.Cut(ws[i:])
	switch {
	case ok && ws.At(i) != "of":
		path, rest = ws.At(len(ws)-len(rest)-1), settingTrail.Trim(rest)
	case ws.At(i+1) == "/" && parameter.Is(ws[i:min(i+4, len(ws))]):
		path, rest = ws[i].Text()+"/"+ws[i+2].Text(), ws[i+4:]
	default:
		return 0, "", nil
	}
	return len(ws) - i - len(rest), settingWord, r.setting(path)
}

func (r *reader) setting(path string) *rd.Thing {
	for _, t := range slices.Concat(r.reach(rd.Config)...) {
		own := strings.TrimLeft(strings.NewReplacer("/<x>", "", "<x>", "", " ", "").Replace(t.Setting), "/")
		if strings.EqualFold(own, path) && (t.Given || t.Owner == r.m.Machine) {
			return t
		}
	}
	return r.m.Machine.Add(&rd.Thing{Kind: rd.Config, Key: "setting " + path, Setting: path, Place: r.at})
}

var (
	media        = must("rtp (media [packet|packets]|packet|packets)")
	namesNoWhole = set("field fields ie value notification timeout indication")
)

func isMessageWord(key string) bool { return key == "message" || key == "messages" }

// markMessage finds a message by its title, or by the capitals before "message".
func (r *reader) markMessage(ws words, i int) (int, string, *rd.Thing) {
	if rest, ok := media.Cut(ws[i:]); ok {
		return len(ws) - i - len(rest), mediaWord, r.media()
	}
	found := func(n int, t *rd.Thing) (int, string, *rd.Thing) {
		if r.mention(t, ws[i:i+n].Text()); isMessageWord(ws.At(i + n)) {
			n++
		}
		return n, messageWord, t
	}
	for n := 2; n < 8; n++ { // before "message", a title that is known needs no capitals
		if isMessageWord(ws.At(i + n)) {
			if t := r.messages[messageKey(ws[i:i+n])]; t != nil {
				return found(n, t)
			}
		}
	}
	capitalised := func(j int) bool {
		return j > 0 && j < len(ws) && ws[j].Class == "" && unicode.IsUpper(rune(first([]byte(ws[j].Text())))) && !isMessageWord(ws[j].Key)
	}
	n := 0
	for capitalised(i+n) && (n == 0 || !ws[i+n].Article && !ws[i+n].Comma) {
		n++
	}
	if n == 0 || capitalised(i-1) && !ws[i].Article && !ws[i].Comma {
		return 0, "", nil
	}
	title, called := ws[i:i+n].Text(), isMessageWord(ws.At(i+n))
	shouted := title == strings.ToUpper(title)
	if t := r.messages[messageKey(ws[i:i+n])]; t != nil && (called || !namesNoWhole[ws.At(i+n)] && (n > 1 || shouted || ws[i].Article)) {
		return found(n, t)
	}
	if !called && (!shouted || n < 2 || r.strict || strings.Contains(title, "_") || !slices.Contains([]string{"send", "generate", "receiving"}, ws.At(i-1)) || ws.At(i) == "sip") {
		return 0, "", nil
	}
	t := &rd.Thing{Kind: rd.Message, Title: title, Key: messageKey(ws[i : i+n])}
	r.share(t)
	return found(n, t)
}

// media returns the message that stands for RTP media.
func (r *reader) media() *rd.Thing {
	t := r.messages["rtp"]
	for _, m := range r.Shared {
		if t == nil && m.Kind == rd.Message && m.Given && plainWords(m.Name+" "+m.Title).Has("rtp") {
			t = m
		}
	}
	if t == nil {
		t = &rd.Thing{Kind: rd.Message, Name: "RTP", Key: "rtp", Title: "RTP media", Listed: true}
		t.Add(&rd.Thing{Kind: rd.Field, Name: "ssrc", Title: "SSRC", Type: rd.Type{Base: rd.SSRC}, Header: true, Listed: true})
		r.Shared = append(r.Shared, t)
	}
	r.messages["rtp"] = t
	return t
}

// markBit finds one bit of a field: "the B-bit".
func markBit(ws words, i int) (n int, class string, _ *rd.Thing) {
	switch text := ws[i].Text(); {
	case text == "" || !unicode.IsUpper(rune(text[0])):
		return 0, "", nil
	case len(text) == 1 && ws.At(i+1) == "bit":
		n = 2
	case text[1:] == "-bit":
		n = 1
	default:
		return 0, "", nil
	}
	if i+n < len(ws) && ws[i+n].Class == wordpattern.Gloss && !qualifies(ws[i+n]) {
		n++
	}
	return n, bitWord, nil
}
