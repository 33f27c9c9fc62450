package grammar

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
)

// Extent is the part of a document that describes one state machine.
type Extent struct {
	Clause, Title string
	// With lists the other machines of its table: one creates the other and reads
	// its values.
	With []string
}

var (
	createsMachine = regexp.MustCompile(`(?i)\bcreate (?:an? |the )?([a-z -]+) state machine`)
	readsMachine   = regexp.MustCompile(`(?i)\bassociated with (?:the )?([a-z -]+) state machine`)
)

// Machines finds the state machines of a document. Each is the innermost clause
// that holds a set of state definitions and a procedure.
func Machines(clauses []outline.Clause) []Extent {
	holds, titles := map[string]bool{}, map[string]string{}
	for _, c := range clauses {
		titles[c.Number] = c.Title
		for n := c.Number; n != "" && len(c.Procedures) > 0; n = outline.Parent(n) {
			holds[n] = true
		}
	}
	var all []Extent
	index, seeds := map[string]int{}, []int(nil)
	for at, c := range clauses {
		if c.State == nil {
			continue
		}
		root := outline.Parent(c.Number)
		for root != "" && !holds[root] {
			root = outline.Parent(root)
		}
		if _, seen := index[root]; !seen && root != "" {
			index[root], all, seeds = len(all), append(all, Extent{Clause: root, Title: titles[root]}), append(seeds, at)
		}
	}
	// Only a machine and the next beside it are looked at, which keeps this linear.
	for i := 1; i < len(all); i++ {
		a, b := &all[i-1], &all[i]
		if outline.Parent(a.Clause) != outline.Parent(b.Clause) || a.With != nil {
			continue
		}
		if governs(around(clauses, seeds[i-1], a.Clause), b.Title) || governs(around(clauses, seeds[i], b.Clause), a.Title) {
			a.With, b.With = []string{b.Clause}, []string{a.Clause}
		}
	}
	return all
}

// around returns the run of clauses beneath a root that has one of them.
func around(clauses []outline.Clause, at int, root string) []outline.Clause {
	from, to := at, at
	for from > 0 && outline.Under(clauses[from-1].Number, root) {
		from--
	}
	for to < len(clauses) && outline.Under(clauses[to].Number, root) {
		to++
	}
	return clauses[from:to]
}

// Under returns a clause and those beneath it.
func Under(clauses []outline.Clause, root string) (under []outline.Clause) {
	for i := range clauses {
		if outline.Under(clauses[i].Number, root) {
			under = append(under, clauses[i])
		}
	}
	return under
}

// governs reports whether some clauses create the machine with a title, and read
// its values.
func governs(clauses []outline.Clause, title string) bool {
	var creates, reads bool
	names := func(re *regexp.Regexp, text string) bool {
		return slices.ContainsFunc(re.FindAllStringSubmatch(text, -1), func(m []string) bool {
			return slices.Equal(machineWords(m[1]), machineWords(title))
		})
	}
	for _, c := range clauses {
		for _, p := range c.Paragraphs() {
			if strings.Contains(p.Text, " state machine") {
				creates, reads = creates || names(createsMachine, p.Text), reads || names(readsMachine, p.Text)
			}
		}
	}
	return creates && reads
}

var ofEveryMachine = set("state machine transition diagram instance of for with control current new")

// machineWords returns the words that tell one machine from another.
func machineWords(text string) []string {
	return without(strings.Fields(plainWords(text).Key()), ofEveryMachine)
}
