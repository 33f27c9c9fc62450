package lockstep_test

import (
	"strings"
	"testing"

	"example.com/shall/generated/broadcastfloor"
	"example.com/shall/generated/mcpttbroadcast"
	"example.com/shall/generated/mcvideobroadcastaligned"
	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/table/tablefile"
)

// Each case spoils one part of a correct package's answer.
func TestEveryKindOfDifferenceIsSeen(t *testing.T) {
	tbl, err := tablefile.Load("mcptt-broadcast")
	if err != nil {
		t.Fatal(err)
	}
	spoilt := func(marker, from, to string) lockstep.Func {
		return func(script string) string {
			before, after, _ := strings.Cut(mcpttbroadcast.Replay(script), marker)
			return before + marker + strings.Replace(after, from, to, 1)
		}
	}
	for name, c := range map[string]struct {
		code lockstep.Func
		want string
	}{
		"state":         {spoilt(`"Plain"`, "; B2 ", "; B3 "), "Step differs from the table, for carol upon"},
		"timer":         {spoilt(`"FSM"`, "running=[TFB1]", "running=[]"), "looplab/fsm differs"},
		"effect":        {spoilt(`"FSM"`, "stop floor", ""), "looplab/fsm differs"},
		"stored value":  {spoilt(`"Plain"`, "callID=none", "callID=0"), "at the start"},
		"Can":           {spoilt(`"Plain"`, "can false", "can true"), "Step differs"},
		"clause":        {mcvideobroadcastaligned.Replay, `code:  can true; rule "9.4.2.4.`},
		"other machine": {broadcastfloor.Replay, `has no machine "ue"`},
		"no answer":     {func(string) string { return "" }, "cannot be read"},
		"empty answer":  {func(string) string { return "{}" }, "Step answers with 0 lines"},
	} {
		if err := lockstep.Scramble(c.code, tbl, 1, 20); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}
