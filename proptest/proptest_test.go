package proptest_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"example.com/shall/generated/mcpttbroadcast"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/proptest"
)

func Example() {
	// In a test, use proptest.Run(t, options).
	options := proptest.Options{Table: "mcptt-broadcast", Code: mcpttbroadcast.Replay, Worlds: []string{"lossy"}, Seed: 7}
	summary, err := proptest.Check(context.Background(), options)
	fmt.Println(summary)
	fmt.Println(err)
	// Output:
	// mcptt-broadcast: 200 sequences in each of lossy, seed 7; every rule fired (15 of 15)
	// <nil>
}

// planted is a table in which a UE that gets END before its user answers keeps
// the call identifier.
func planted(t *testing.T) string {
	return testenv.File(t, "planted.yaml", `
format: 1
name: planted
extends: mcptt-broadcast
machines:
  ue:
    replace:
      - {clause: 10.3.2.4.13, in: B3, upon: receive END, if: END.callID == callID, shall: [stop TFB3], enter: B1}
`)
}

func TestAPlantedBugShrinksToItsFourEvents(t *testing.T) {
	for seed := range int64(3) {
		_, err := proptest.Check(t.Context(), proptest.Options{
			Table: planted(t), Code: mcpttbroadcast.Replay, Worlds: []string{"lossy"}, UEs: 3, Calls: 2, Sequences: 60, Seed: seed,
		})
		// It breaks a property, and the package that was generated without it differs.
		for _, name := range []string{"call-id-cleared", "code-matches-table"} {
			report := regexp.MustCompile(name + ` in lossy FAILS.*(\n    .*)*`).FindString(fmt.Sprint(err))
			events := regexp.MustCompile(`(?m)^ +\d+\. ue.*$`).FindAllString(report, -1)
			if len(events) != 4 || !strings.HasSuffix(events[3], "10.3.2.4.13") || !strings.Contains(report, fmt.Sprintf("seed %d", seed)) {
				t.Errorf("seed %d, %s: got %v", seed, name, err)
			}
		}
	}
}

// failing is a test that notes its failure.
type failing struct {
	testing.TB
	text string
}

func (f *failing) Error(args ...any) { f.text = fmt.Sprint(args...) }

func TestWhatIsNotSeenFailsNoTest(t *testing.T) {
	t.Setenv("SHALL_SEED", "42")
	summary, err := proptest.Check(t.Context(), proptest.Options{Table: "mcptt-broadcast", UEs: 1, Worlds: []string{"ideal"}})
	if err != nil || !strings.Contains(summary, "not seen: 10.3.2.4.2 (ask the user)") || !strings.Contains(summary, "seed 42") {
		t.Errorf("got %q, %v", summary, err)
	}
}

func TestRunFailsTheTest(t *testing.T) {
	test := &failing{TB: t}
	if proptest.Run(test, proptest.Options{Table: "no-such-table"}); !strings.Contains(test.text, "no such file") {
		t.Errorf("got %q", test.text)
	}
}

func TestBadOptions(t *testing.T) {
	for want, opt := range map[string]proptest.Options{
		"needs a Table":        {},
		"no negative":          {Table: "mcptt-broadcast", Sequences: -1},
		"missing.yaml":         {Table: "missing.yaml"},
		`did you mean "lossy"`: {Table: "mcptt-broadcast", Worlds: []string{"losy"}},
	} {
		if _, err := proptest.Check(t.Context(), opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := proptest.Check(ctx, proptest.Options{Table: "mcptt-broadcast"}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gives %v", err)
	}
}
