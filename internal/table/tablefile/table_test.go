package tablefile_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/spec"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func TestBuiltinTablesLoad(t *testing.T) {
	for _, name := range tablefile.Builtin() {
		if tbl, err := tablefile.Load(name); err != nil {
			t.Errorf("%s:\n%v", name, err)
		} else if tbl.Name != name {
			t.Errorf("%s.yaml calls itself %s", name, tbl.Name)
		}
	}
}

func TestErrors(t *testing.T) {
	t.Chdir("testdata/errors")
	files, _ := filepath.Glob("*.yaml")
	if len(files) == 0 {
		t.Fatal("no tables")
	}
	for _, file := range files {
		_, err := tablefile.Load(file)
		if err == nil {
			t.Errorf("%s loads", file)
			continue
		}
		golden := strings.TrimSuffix(file, ".yaml") + ".txt"
		if *update {
			if err := os.WriteFile(golden, []byte(err.Error()+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if want, _ := os.ReadFile(golden); err.Error()+"\n" != string(want) {
			t.Errorf("%s: got\n%v\nwant\n%s", file, err, want)
		}
	}
}

func TestHugeMachinesAreRefused(t *testing.T) {
	for key, item := range map[string]string{"inputs": "a%d,", "rules": "{clause: %d},"} {
		text := "{format: 1, name: t, machines: {m: {states: [S], " + key + ": ["
		for i := range 1001 {
			text += fmt.Sprintf(item, i)
		}
		text += "]}}}"
		if _, err := tablefile.Parse("t.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), "at most 1000") {
			t.Errorf("%s: got %.300v", key, err)
		}
	}
}

func TestDraftCanBeShown(t *testing.T) {
	draft, err := tablefile.LoadDraft("testdata/errors/draft.yaml")
	if err != nil || len(draft.Unread) != 3 {
		t.Fatalf("got %v, %v", draft, err)
	}
}

func TestMissingTableSuggests(t *testing.T) {
	t.Chdir("testdata/errors")
	for arg, want := range map[string]string{"mcptt-brodcast": `did you mean "mcptt-broadcast"`, "loop": `did you mean "loop.yaml"`, "gone.yaml": "gone.yaml: "} {
		if _, err := tablefile.Load(arg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", arg, err, want)
		}
	}
}

func TestFolderNamedLikeATableSuggests(t *testing.T) {
	dir := strings.TrimSuffix(testenv.File(t, "base.yaml", base), ".yaml")
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	if _, err := tablefile.Load(dir); err == nil || !strings.HasSuffix(err.Error(), `base.yaml"?`) {
		t.Errorf("got %v", err)
	}
}

// rules words a table's rules with their places.
func rules(t *model.Table) (lines []string) {
	for _, r := range t.Machines[0].Rules {
		lines = append(lines, r.Pos.String()+r.Cite()+r.Upon.String()+r.Guard()+strings.Join(r.Notes, ""))
		for _, s := range r.Steps {
			lines = append(lines, s.Pos.String()+s.String())
		}
	}
	return lines
}

func TestEncodingsReadTheSame(t *testing.T) {
	plain, _ := spec.Files.ReadFile("mcptt-broadcast.yaml")
	want, err := tablefile.Parse("t.yaml", plain)
	if err != nil {
		t.Fatal(err)
	}
	crlf := bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n"))
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(crlf)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes(plain)
	for name, data := range map[string][]byte{"CRLF": crlf, "BOM": append([]byte("\ufeff"), plain...), "UTF-16LE": little, "bare UTF-16BE": big} {
		if got, err := tablefile.Parse("t.yaml", data); err != nil || !slices.Equal(rules(got), rules(want)) {
			t.Errorf("%s reads otherwise: %v", name, err)
		}
	}
}

const base = `
format: 1
name: base
notes: [first]
machines:
  door:
    states: [Idle]
    inputs: [a, b, c, d]
    rules:
      - {clause: 6.1, in: Idle, upon: user a}
      - {clause: 6.10, in: Idle, upon: user b}
      - {clause: 6.100, in: Idle, upon: user c}
worlds: {windy: {network: loss, expect: {no-deadlock: Because.}}}
`

func TestExtendsChangesWholeClauses(t *testing.T) {
	file := filepath.Join(filepath.Dir(testenv.File(t, "base.yaml", base)), "change.yaml")
	tbl, err := tablefile.Parse(file, []byte(`
format: 1
name: change
extends: base.yaml
notes: second
machines:
  door:
    config: {loud: bool}
    remove: 6.1
    replace:
      - {clause: 6.10, case: x, in: Idle, upon: user b, if: loud}
      - {clause: 6.10, case: y, in: Idle, upon: user b, if: otherwise}
    rules: [{clause: 7, in: Idle, upon: user d}]
worlds: {windy: {expect: {}}}
`))
	if err != nil {
		t.Fatal(err)
	}
	var cited []string
	for _, r := range tbl.Machines[0].Rules {
		cited = append(cited, r.Cite())
	}
	if want := []string{"6.10 (x)", "6.10 (y)", "6.100", "7"}; !slices.Equal(cited, want) {
		t.Errorf("rules %q, want %q", cited, want)
	}
	if w := tbl.Worlds[0]; !tbl.Proposal || !slices.Equal(tbl.Notes, []string{"first", "second"}) || !w.Network.Loss || len(w.Expect) != 0 {
		t.Errorf("got %+v with %+v", tbl, w)
	}
}

// Whatever the text, there is a table or an error, and an error names the file.
func FuzzParse(f *testing.F) {
	files, _ := filepath.Glob("testdata/errors/*.yaml")
	for _, file := range append(files, testenv.Auction(f)) {
		data, _ := os.ReadFile(file)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		tbl, err := tablefile.Parse("t.yaml", data)
		if (tbl == nil) == (err == nil) || err != nil && !strings.Contains(err.Error(), "t.yaml") && !strings.Contains(err.Error(), "built-in") {
			t.Errorf("got %v, %v", tbl, err)
		}
	})
}
