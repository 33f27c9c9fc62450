package declared

import (
	"cmp"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/text/outline"
)

var (
	wordOf  = regexp.MustCompile(`[A-Za-z0-9]+(?:'s)?`)
	service = regexp.MustCompile(`^MC[A-Z][A-Za-z]+$`)
	idle    = strings.Fields("the a an of to in is are has have be for by its there that")
	generic = strings.Fields("indication value field info information level")
)

func words(title string) []string {
	all := wordOf.FindAllString(title, -1)
	for i, w := range all {
		all[i] = strings.TrimSuffix(w, "'s")
	}
	return all
}

func among(list []string) func(string) bool {
	return func(w string) bool { return slices.Contains(list, strings.ToLower(w)) }
}

// drop removes words, unless that would leave none.
func drop(ws []string, unwanted func(string) bool) []string {
	if kept := slices.DeleteFunc(slices.Clone(ws), unwanted); len(kept) > 0 {
		return kept
	}
	return ws
}

func shout(ws []string) string { return lettered(strings.ToUpper(strings.Join(ws, "_")), "V") }

// lettered makes a name start with a letter.
func lettered(name, prefix string) string {
	if name == "" || name[0] <= '9' {
		return prefix + name
	}
	return name
}

func camel(ws []string) string {
	var b strings.Builder
	for i, w := range ws {
		switch lower := strings.ToLower(w); {
		case i == 0:
			b.WriteString(lower)
		case lower == "id" || lower == "identifier" || lower == "identity":
			b.WriteString("ID")
		default:
			b.WriteString(strings.ToUpper(w[:1]) + w[1:])
		}
	}
	return lettered(b.String(), "v")
}

func typeName(title string) string {
	name := camel(drop(drop(words(title), among(idle)), service.MatchString))
	return strings.ToUpper(name[:1]) + name[1:]
}

// nameMessages drops the first word or two of a title, where three messages or
// more share them. Select parts those that then have one name.
func nameMessages(messages []*Message) {
	titles := make([][]string, len(messages))
	shared, shortest := map[string]int{}, map[string]int{}
	prefix := func(i, n int) string {
		return outline.Parent(messages[i].Clause) + " " + strings.ToLower(strings.Join(titles[i][:min(n, len(titles[i]))], " "))
	}
	for i, m := range messages {
		titles[i] = words(m.Title)
		shared[prefix(i, 1)]++
		if len(titles[i]) > 1 {
			shared[prefix(i, 2)]++
		}
		shortest[prefix(i, 1)] = min(cmp.Or(shortest[prefix(i, 1)], len(titles[i])), len(titles[i]))
	}
	for i, m := range messages {
		n := min(2, max(shortest[prefix(i, 1)]-1, 0))
		for n > 0 && shared[prefix(i, n)] < 3 {
			n--
		}
		m.Name = shout(titles[i][n:])
	}
}

// fieldName shortens a title to its telling words. Family is the word that the
// protocol's titles start with.
func fieldName(title, family string) string {
	ws := drop(words(title), service.MatchString)
	if i := slices.IndexFunc(ws, among([]string{"to"})); i > 0 {
		ws = ws[:i]
	}
	if i := slices.IndexFunc(ws, among([]string{"of"})); i > 0 && i < len(ws)-1 {
		head, owner := ws[:i], drop(ws[i+1:], among(idle))
		if k := key(strings.Join(head, "")); k == "list" || k == "userid" {
			return fieldName(strings.Join(owner, " "), family)
		}
		ws = slices.Concat(owner[:1], head)
	}
	ws = drop(drop(drop(ws, among(idle)), among(generic)), among([]string{strings.ToLower(family)}))
	if n := len(ws); n > 1 && ofPerson.MatchString(ws[n-2]+" "+ws[n-1]) {
		ws = ws[:n-1]
	}
	if n := len(ws); n > 3 {
		ws = []string{ws[0], ws[n-2], ws[n-1]}
	}
	return camel(ws)
}

// A field cannot have the name of one of a table's own words.
var reserved = strings.Fields("now none self state true false")

func nameFields(fields []*Field, family string) {
	taken := map[string]int{}
	for _, f := range fields {
		title := cmp.Or(f.Value, f.Title)
		if f.Bit != "" && len(words(f.Value)) > 4 { // a sentence
			title = f.Title + " " + f.Bit + " bit"
		}
		f.Name = cmp.Or(f.Name, fieldName(title, family))
		taken[f.Name]++
	}
	given := map[string]bool{}
	for _, f := range fields {
		if taken[f.Name] > 1 && f.Wire != "SSRC" {
			f.Name = camel(drop(drop(words(cmp.Or(f.Value, f.Title)), among(idle)), service.MatchString))
		}
		if token.IsKeyword(f.Name) || slices.Contains(reserved, f.Name) {
			f.Name += "Value"
		}
		f.Name = fresh(f.Name, given)
	}
}

// fresh numbers a name that is taken, and takes it.
func fresh(name string, taken map[string]bool) string {
	free := name
	for n := 2; taken[free]; n++ {
		free = name + strconv.Itoa(n)
	}
	taken[free] = true
	return free
}

// nameValues keeps a title that is in capitals, as the procedures quote it. Of
// sentences it takes the first words in which they differ.
func nameValues(values []Value) {
	all := make([][]string, len(values))
	for i, v := range values {
		if all[i] = words(v.Title); v.Title != strings.ToUpper(v.Title) {
			all[i] = drop(drop(all[i], among(idle)), service.MatchString)
		}
	}
	for len(all) > 1 && values[0].Title != strings.ToUpper(values[0].Title) &&
		!slices.ContainsFunc(all, func(ws []string) bool { return len(ws) < 2 || !strings.EqualFold(ws[0], all[0][0]) }) {
		for i := range all {
			all[i] = all[i][1:]
		}
	}
	taken := map[string]bool{}
	for i, v := range values {
		ws := all[i]
		if len(ws) > 4 && v.Title != strings.ToUpper(v.Title) {
			ws = ws[:3]
		}
		name := shout(ws)
		if taken[name] {
			name += "_" + strconv.Itoa(v.Code)
		}
		values[i].Name = fresh(name, taken)
	}
}
