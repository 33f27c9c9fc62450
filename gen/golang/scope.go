package golang

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// Package returns the name of a table's package, which is also its folder's.
func Package(t *model.Table) string {
	name := strings.ToLower(strings.Join(split(t.Name), ""))
	if token.IsKeyword(name) || unfit.MatchString(name) {
		name += "table"
	}
	return name
}

var (
	// unfit are names that the go command or Windows treats specially.
	unfit = regexp.MustCompile(`^(main|init|internal|vendor|testdata|documentation|con|prn|aux|nul|com\d|lpt\d)$`)
	word  = regexp.MustCompile(`[A-Z0-9]+[a-z0-9]*|[a-z0-9]+`)
	// abbreviation is a word that Go writes in capitals: one without a vowel, or a common one.
	abbreviation = regexp.MustCompile(`^([^aeiouy]+|id|ip|ue|udp|uri|url|api)$`)
)

// split returns the ASCII words of a name or a phrase.
func split(text string) []string { return word.FindAllString(strings.ReplaceAll(text, "'", ""), -1) }

// exported joins a name's words in Go's manner: peer_id and PEER_ID give PeerID.
func exported(name string) string {
	shouts := name == strings.ToUpper(name)
	var b strings.Builder
	for _, w := range split(name) {
		switch lower := strings.ToLower(w); {
		case abbreviation.MatchString(lower):
			b.WriteString(strings.ToUpper(w))
		case shouts:
			b.WriteString(w[:1] + lower[1:])
		default:
			b.WriteString(strings.ToUpper(w[:1]) + w[1:])
		}
	}
	return b.String()
}

// asWritten is exported, but keeps a single word of capitals, which for a state
// or a timer is the document's own label.
func asWritten(name string) string {
	if name == strings.ToUpper(name) && !strings.Contains(name, "_") {
		return name
	}
	return exported(name)
}

// unexported is exported with the first word in lower case.
func unexported(name string) string {
	words := split(name)
	if len(words) == 0 {
		return ""
	}
	return strings.ToLower(words[0]) + exported(name)[len(words[0]):]
}

// scope hands out the names of one Go scope.
type scope struct {
	taken map[string]string // by what
	wants []want
}

// want is a declaration that asks for a name that users will write.
type want struct {
	decl         *model.Decl
	kind, name   string
	suffix       string // added if the name is wanted twice; "" to insist
	setFinalName func(string)
}

func newScope(reserved ...string) *scope {
	s := &scope{taken: map[string]string{}}
	for _, name := range reserved {
		s.taken[name] = "the generated code itself"
	}
	return s
}

// settle names all that was wanted. Things of different kinds that want one name
// each get their suffix, whatever their order. A clash that remains is an error,
// since a number would move from one to the other between revisions.
func (s *scope) settle(errs *diag.List) {
	count := map[string]int{}
	for _, w := range s.wants {
		count[w.name]++
	}
	for _, w := range s.wants {
		name := w.name
		if count[name] > 1 || s.taken[name] != "" {
			name += w.suffix
		}
		if other := s.taken[name]; other != "" {
			errs.Add(w.decl.Pos, "%s %q would be %s in Go, a name that is taken by %s; rename it", w.kind, w.decl.Name, name, other)
		}
		s.taken[name] = w.kind + " " + strconv.Quote(w.decl.Name)
		w.setFinalName(name)
	}
	s.wants = nil
}

// fresh returns name, numbered if it is taken or means something in Go.
func (s *scope) fresh(name string) string {
	if token.IsKeyword(name) || types.Universe.Lookup(name) != nil {
		name += "Value"
	}
	unique := name
	for n := 2; s.taken[unique] != ""; n++ {
		unique = name + "_" + strconv.Itoa(n)
	}
	s.taken[unique] = "the generated code itself"
	return unique
}

// phrase makes an unexported name of the start of some prose, or returns "".
func phrase(text string) string {
	const most = 8
	words := slices.DeleteFunc(split(strings.ToLower(text)), func(w string) bool { return w == "a" || w == "an" || w == "the" })
	name := unexported(strings.Join(words[:min(len(words), most)], " "))
	if name == "" || name[0] <= '9' {
		return ""
	}
	return name
}
