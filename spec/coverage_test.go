package spec_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// row is a line of one of the tables in docs/coverage.md.
type row struct {
	clause, table string // from the heading; empty for the paper's requirements and issues
	item          string
	by, tests     string
}

var (
	section = regexp.MustCompile("^## T[SR] [\\d.]+ ([\\d.]+): `(.+)`$")
	span    = regexp.MustCompile("`([^`]+)`")
)

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func coverage(t *testing.T) (rows []row) {
	var under row
	for line := range strings.SplitSeq(readText(t, "../docs/coverage.md"), "\n") {
		if m := section.FindStringSubmatch(line); m != nil {
			under = row{clause: m[1], table: m[2]}
		}
		if cells := strings.Split(line, "|"); len(cells) == 6 && cells[1] != "---" && cells[2] != " About " {
			rows = append(rows, row{under.clause, under.table, strings.TrimSpace(cells[1]), strings.TrimSpace(cells[3]), cells[4]})
		}
	}
	if len(rows) == 0 {
		t.Fatal("docs/coverage.md has no rows")
	}
	return rows
}

func matches(pattern *regexp.Regexp, text string) (found []string) {
	for _, m := range pattern.FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

// steps spells out a range such as 9-13. Anything else is itself.
func steps(item string) (all []string) {
	low, high, _ := strings.Cut(item, "-")
	from, err1 := strconv.Atoi(low)
	to, err2 := strconv.Atoi(high)
	if err1 != nil || err2 != nil {
		return []string{item}
	}
	for n := from; n <= to; n++ {
		all = append(all, strconv.Itoa(n))
	}
	return all
}

// policyNames returns the functions, methods, fields and tests of runtime/groups.
func policyNames(t *testing.T) map[string]bool {
	files, _ := filepath.Glob("../runtime/groups/*.go")
	names := map[string]bool{}
	for _, path := range files {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Recv == nil {
					names[n.Name.Name] = true
				} else if pointer, ok := n.Recv.List[0].Type.(*ast.StarExpr); ok {
					names[pointer.X.(*ast.Ident).Name+"."+n.Name.Name] = true
				}
			case *ast.TypeSpec:
				if s, ok := n.Type.(*ast.StructType); ok {
					for _, field := range s.Fields.List {
						for _, name := range field.Names {
							names[n.Name.Name+"."+name.Name] = true
						}
					}
				}
			}
		}
	}
	return names
}

// claims checks rows against the tables and the policy.
type claims struct {
	*testing.T
	policy map[string]bool
	tables map[string]*model.Table
	named  map[*model.Rule]bool
}

// in splits "TABLE rest" or "TABLE/rest". A name with no table is of the row's.
func (c claims) in(r row, name, separator string) (*model.Table, string) {
	if first, rest, _ := strings.Cut(name, separator); slices.Contains(tablefile.Builtin(), first) {
		r.table, name = first, rest
	}
	if c.tables[r.table] == nil {
		loaded, err := tablefile.Load(r.table)
		if err != nil {
			c.Fatalf("%s %s: %q is not in runtime/groups, and names no table: %v", r.clause, r.item, name, err)
		}
		c.tables[r.table] = loaded
	}
	return c.tables[r.table], name
}

func (c claims) rules(r row, name string) (rules []*model.Rule) {
	tab, rest := c.in(r, name, " ")
	machine, cite, _ := strings.Cut(rest, " ")
	if m := model.Find(tab.Machines, machine); m != nil {
		for _, rule := range m.Rules {
			if rule.Clause == cite || rule.Clause == r.clause+" "+cite {
				rules, c.named[rule] = append(rules, rule), true
			}
		}
	}
	if rules == nil {
		c.Errorf("%s %s: %s has no rule %q", r.clause, r.item, tab.Name, rest)
	}
	for _, step := range steps(r.item) {
		if numbered := step[0] >= '0' && step[0] <= '9'; numbered && !slices.Contains(steps(cite[strings.LastIndex(cite, " ")+1:]), step) {
			c.Errorf("%s %s: %q does not cite step %s", r.clause, r.item, name, step)
		}
	}
	return rules
}

func (c claims) test(r row, name string, rules []*model.Rule) {
	if strings.HasPrefix(name, "Test") && c.policy[name] {
		return
	}
	tab, rest := c.in(r, name, "/")
	if model.Find(tab.Properties, rest) != nil {
		return
	}
	s, err := scenario.Load(tab, rest)
	if err != nil {
		c.Errorf("%s %s: %q is no test, property or scenario: %v", r.clause, r.item, name, err)
	} else if !slices.ContainsFunc(s.Play().Trace.Steps, func(s world.Step) bool { return slices.Contains(rules, s.Rule) }) {
		c.Errorf("%s %s: scenario %s fires none of the row's rules", r.clause, r.item, name)
	}
}

func TestCoverageNamesWhatExists(t *testing.T) {
	c, rows := claims{t, policyNames(t), map[string]*model.Table{}, map[*model.Rule]bool{}}, coverage(t)
	covered := map[string]bool{}
	for _, r := range rows {
		if covered[r.table] = true; strings.HasPrefix(r.by, "Does not apply: ") {
			continue
		}
		by, tests := matches(span, r.by), matches(span, r.tests)
		if by == nil || tests == nil {
			t.Errorf(`%s %s: name what implements it and what tests it, or write "Does not apply: REASON"`, r.clause, r.item)
		}
		var rules []*model.Rule
		for _, name := range by {
			if !c.policy[name] {
				rules = append(rules, c.rules(r, name)...)
			}
		}
		for _, name := range tests {
			c.test(r, name, rules)
		}
	}
	for name, tab := range c.tables {
		for _, m := range tab.Machines {
			for _, rule := range m.Rules {
				if covered[name] && !c.named[rule] {
					t.Errorf("%s: no row names the %s's rule %s", name, m.Name, rule.Cite())
				}
			}
		}
	}
}

// wantItems compares the rows of one clause with what its document lists.
func wantItems(t *testing.T, rows []row, clause string, listed []string) {
	t.Helper()
	got, want := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		for _, item := range steps(r.item) {
			if r.clause == clause {
				got[item] = true
			}
		}
	}
	for _, item := range listed {
		for _, step := range steps(strings.NewReplacer("~ ", "-", "~", "-").Replace(item)) {
			want[step] = true
		}
	}
	if len(want) == 0 || !maps.Equal(got, want) {
		t.Errorf("clause %q: the rows are\n%v\nbut the document has\n%v", clause, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

func TestCoverageListsAllOfTheSources(t *testing.T) {
	const paper, video, relay = "broadcast-groups-stage1-stage2.txt", "ts23281-mcvideo-group-and-private-pcr.txt", "tr23779-dmo-relay-and-floor.txt"
	source := func(name string) string {
		return strings.ReplaceAll(readText(t, testenv.Source(t, name)), "\u00a0", " ")
	}
	rows := coverage(t)
	wantItems(t, rows, "", matches(regexp.MustCompile(`(R-[\d.]+-\d+|Issue \d+)`), source(paper)))

	// A flow's steps run from its figure's caption to the next heading or change.
	item, end := regexp.MustCompile(`(?m)^(\d+[a-z]?|\d+~ ?\d+|NOTE(?: \d+)?)[.:](?:\s|$)`), regexp.MustCompile(`(?m)^(\d+(\.\d+)+\s*$|\* \* \*)`)
	for clause, file := range map[string]string{
		"10.6.2.5.2": paper, "10.6.2.5.3": paper, "7.1.3.3.2": video, "7.2.2.3.2.2": video, "7.2.3.4.2": video, "5.4.1.1.2": relay,
	} {
		_, flow, _ := strings.Cut(source(file), "Figure "+clause+"-1:")
		wantItems(t, rows, clause, matches(item, end.Split(flow, 2)[0]))
	}
}
