package golang

import (
	"fmt"
	"go/token"
	"go/types"
	"hash/crc32"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/table/model"
)

// Package returns the name of a table's package, which is also its folder's.
func Package(t *model.Table) string {
	name := strings.ToLower(strings.Join(split(t.Name), ""))
	if !token.IsIdentifier(name) && !token.IsKeyword(name) {
		name = "table" + name
	}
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
	if name == strings.ToUpper(name) && !strings.ContainsAny(name, "_-") {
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
	taken map[string]bool
	wants []want
}

// want is a declaration that asks for a name that users will write.
type want struct {
	what   string // tells it from every other in the scope
	name   string
	kind   string // goes before a name that starts with a digit, and after one that is wanted twice
	insist bool   // the others that want the name give way
	set    func(string)
}

func newScope(reserved ...string) *scope {
	s := &scope{taken: map[string]bool{}}
	for _, name := range reserved {
		s.taken[name] = true
	}
	return s
}

// within returns a scope whose names hide none of this one's.
func (s *scope) within(reserved ...string) *scope {
	inner := newScope(reserved...)
	maps.Copy(inner.taken, s.taken)
	return inner
}

// settle names all that was wanted. Things that want one name each get their kind,
// whatever their order. Any that still clash get a code made from their spelling:
// a number would move from one to the other between revisions.
func (s *scope) settle() {
	for i, w := range s.wants {
		if !token.IsExported(w.name) {
			s.wants[i].name = w.kind + w.name
		}
	}
	s.rename(func(w want) string {
		if w.insist {
			return ""
		}
		return w.kind
	})
	s.rename(func(w want) string { return fmt.Sprintf("_%04x", uint16(crc32.ChecksumIEEE([]byte(w.kind+w.what)))) })
	for _, w := range s.wants {
		w.set(s.fresh(w.name))
	}
	s.wants = nil
}

// rename adds a suffix to each name that is taken, or wanted twice.
func (s *scope) rename(suffix func(want) string) {
	count := map[string]int{}
	for _, w := range s.wants {
		count[w.name]++
	}
	for i, w := range s.wants {
		if count[w.name] > 1 || s.taken[w.name] {
			s.wants[i].name += suffix(w)
		}
	}
}

// fresh returns name, altered if it is taken, is no identifier or means something in Go.
func (s *scope) fresh(name string) string {
	if token.IsKeyword(name) || types.Universe.Lookup(name) != nil {
		name += "Value"
	} else if !token.IsIdentifier(name) {
		name = "the" + name
	}
	unique := name
	for n := 2; s.taken[unique]; n++ {
		unique = name + "_" + strconv.Itoa(n)
	}
	s.taken[unique] = true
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
