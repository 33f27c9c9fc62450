package golang_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"example.com/shall/gen/golang"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// awkward names mean something to Go, to vet or to the generated code, start with a
// digit, or differ only in what Go's spelling drops.
var awkward = strings.Fields(`2MSL 3way 2nd-try SYN-SENT syn_sent SynSent synSent Null nil string error Error Is Unwrap read-byte ReadByte MarshalJSON
	String Step State Part Firing Expiry Time Token32 Record Lines Clock Answers Runaway Now Self Sender Trigger Input Event Rule New Config Machine FSM
	fmt slices fsm context m msg ev to was h r fx config turn queue fired cell cells entered header layout keep hosted reply memory rule chosen
	HostedTable Decode Set Fired Exists StateOf start-timer StartTimerFor enter-state answer posted busy describe names names-table`)

const anyNames = `
format: 1
name: names%d
types: {<type>: {<v1>: 1, <v2>: 2}}
records: {<record>: {fields: {<f1>: int, <f2>: time}}}
messages:
  <msg1>: {header: "01", fields: {<f1>: {type: <type>, wire: V 1}, <f2>: {type: ordered token 32, wire: V 4}}}
  <msg2>: {fields: {<f1>: list of 2 <record>}}
machines:
  <a>:
    states: [<s1>, <s2>]
    timers: {<t1>: {}, <t2>: {per: identity}}
    config: {<c>: bool}
    stored: {<x>: ordered token 32, <y>: text, <z>: list of 2 <record>}
    questions: {<q>: bool}
    terms: {<term>: <c> || <q>}
    inputs: {say <i1>: {with: {<f1>: identity, <f2>: bool}}, say <i2>: {}}
    effects: {do <e1>: {with: [<x>, <y>]}, do <e2>: {}, read byte: {}}
    rules:
      - {clause: "1", title: <e1>, in: <s1>, upon: user say <i1>, if: <term>, shall: [draw <x>, start <t1>, "start <t2>[user.<f1>]", do <e1>, read byte, enter <s2>]}
      - {clause: "1", title: <e2>, in: <s2>, upon: receive <msg1>, shall: [generate <msg2>: {<f1>: <z>}, may do <e2>, send <msg2>, "tell <b>: on <i1>"]}
  <b>:
    states: [<s1>, <s2>]
    timers: {<t1>: {}}
    stored: {<x>: int}
    signals: [on <i1>]
    rules: [{clause: "1", in: <s1>, upon: signal on <i1>, shall: [start <t1>, increment <x>], enter: <s2>}]
  <whole>: {parts: [<a>, <b>]}
  # direct
  <direct>:
    states: [<s1>, <s2>]
    timers: {<t1>: {}}
    stored: {<x>: token, <y>: text, <z>: int, <c>: bool}
    inputs: [say <i1>, say <i2>]
    effects: {do <e1>: {with: [<x>, <y>, <z>]}}
    rules: [{clause: "1", title: <e1>, in: <s1>, upon: user say <i2>, shall: [draw <x>, start <t1>, do <e1>, generate <msg1>: {<f1>: none, <f2>: none}, do <e1>, send <msg1>], enter: <s2>}]
`

// withAnyNames returns a table whose names are drawn until the reader takes them.
func withAnyNames(t *testing.T, rng *rand.Rand, n int) *model.Table {
	t.Helper()
	var err error
	for range 200 {
		drawn, from := map[string]string{}, rng.IntN(len(awkward))
		text := regexp.MustCompile(`<\w+>`).ReplaceAllStringFunc(fmt.Sprintf(anyNames, n), func(slot string) string {
			if drawn[slot] == "" { // neighbours in the list clash most
				drawn[slot] = awkward[(from+rng.IntN(30))%len(awkward)]
			}
			return drawn[slot]
		})
		if n%2 == 0 { // with one machine, names have no prefix
			text, _, _ = strings.Cut(text, "  # direct")
		}
		var tbl *model.Table
		if tbl, err = tablefile.Parse("t.yaml", []byte(text)); err == nil {
			return tbl
		}
	}
	t.Fatal(err)
	return nil
}

func TestAnyNamePassesVet(t *testing.T) {
	count, long := 4, testenv.Long()
	if long {
		count = 30
	}
	m, rng := newModule(t), rand.New(rand.NewPCG(1, 0))
	for n := range count {
		m.add(withAnyNames(t, rng, n))
	}
	m.run(m.goTool("vet", "./..."))
	if lint, err := exec.LookPath("golangci-lint"); err == nil && long {
		cmd := exec.CommandContext(t.Context(), lint, "run", "--allow-parallel-runners")
		cmd.Dir = m.dir
		m.run(cmd)
	}
}

// A number would pass to another input when the table gains or loses one.
func TestNamesThatStayAlikeKeepTheirsInAnyOrder(t *testing.T) {
	constantOf := func(inputs string) string {
		tbl, err := tablefile.Parse("t.yaml", []byte("format: 1\nname: t\nmachines: {m: {states: [A], inputs: ["+inputs+"]}}"))
		if err != nil {
			t.Fatal(err)
		}
		files, err := golang.Generate(tbl)
		if err != nil {
			t.Fatal(err)
		}
		return regexp.MustCompile(`case "user hang-up":\s+return (\w+)`).FindStringSubmatch(string(files["hosted.go"]))[1]
	}
	if a, b := constantOf("hang up, hang-up"), constantOf("hang-up, hang_up, hang up"); a != b || !strings.HasPrefix(a, "UserHangUpInput_") {
		t.Errorf("hang-up is %s in one table and %s in the other", a, b)
	}
}

func TestATableWithItsDocumentsFaultsGenerates(t *testing.T) {
	tbl, err := tablefile.ParseLenient("t.yaml", []byte(`
format: 1
name: faulty
messages: {M: {fields: {n: int}}}
machines:
  m:
    states: [A, Unreachable]
    timers: [Never]
    rules:
      - {clause: "1", in: any, upon: receive M, shall: [generate M: [], send M]}
      - {clause: "2", in: any, upon: receive M, shall: [stop Never]}
`))
	if err != nil || len(tbl.Faults) < 3 {
		t.Fatal(tbl, err)
	}
	m := newModule(t)
	m.add(tbl)
	m.run(m.goTool("vet", "./..."))
}
