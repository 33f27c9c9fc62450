package world_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// play takes the named steps from the first initial state.
func play(t *testing.T, tableName, worldName string, events ...string) *world.Trace {
	t.Helper()
	tbl, err := tablefile.Load(tableName)
	if err != nil {
		t.Fatal(err)
	}
	w, err := world.Named(tbl, worldName, world.Options{})
	if err != nil {
		t.Fatal(err)
	}
	trace := &world.Trace{World: w, Start: w.Initial()}
	for _, event := range events {
		i := slices.Index(next(trace), event)
		if i < 0 {
			t.Fatalf("no %q among %q", event, next(trace))
		}
		trace.Steps = append(trace.Steps, w.Steps(trace.End())[i])
	}
	return trace
}

func next(t *world.Trace) (events []string) {
	for _, s := range t.World.Steps(t.End()) {
		events = append(events, t.World.Members[s.Actor].Name+" "+t.World.Event(s))
	}
	return events
}

func TestWhatEachNetworkAllows(t *testing.T) {
	const first = "ue2 receive BROADCAST from ue1"
	for name, want := range map[string][]string{
		"ideal":     {first},
		"lossy":     {first, "ue2 lose BROADCAST from ue1", "ue2 lose END from ue1"},
		"echo":      {"ue1 receive BROADCAST from ue1", first},
		"collision": {"ue2 user initiate, colliding", first},
		"reordering": {
			first, "ue2 receive END from ue1, out of order", first + ", leaving a duplicate", "ue2 receive END from ue1, leaving a duplicate",
			"ue2 lose BROADCAST from ue1", "ue2 lose END from ue1",
		},
	} {
		// The first UE has used its one call.
		got := next(play(t, "mcptt-broadcast", name, "ue1 user initiate", "ue1 user release"))
		if want = append([]string{"ue2 user initiate"}, want...); !slices.Equal(got, want) {
			t.Errorf("%s allows %q, want %q", name, got, want)
		}
	}
}

func TestAFullLinkHoldsUpItsSender(t *testing.T) {
	trace := play(t, "mcptt-broadcast", "ideal", "ue1 user initiate", "ue1 expiry TFB2")
	if got := next(trace); slices.ContainsFunc(got, func(e string) bool { return strings.HasPrefix(e, "ue1") }) {
		t.Errorf("ue1 can still send: %q", got)
	}
}

func TestMessagesGoOnlyInRangeAndToTheAddressee(t *testing.T) {
	trace := play(t, testenv.Auction(t), "collision", "absent user bid", "near user bid", "clerk receive BID from near", "clerk user sell")
	got := slices.DeleteFunc(next(trace), func(e string) bool { return !strings.Contains(e, "receive") })
	if want := []string{"near receive SOLD from clerk"}; !slices.Equal(got, want) {
		t.Errorf("in flight: %q, want %q", got, want)
	}
}

func TestSchedule(t *testing.T) {
	times, timing := play(t, "mcptt-broadcast", "ideal", "ue1 user initiate", "ue1 expiry TFB2", "ue2 receive BROADCAST from ue1").Schedule()
	if want := []time.Duration{0, 3 * time.Second, 3 * time.Second}; timing != world.DefaultDurations || !slices.Equal(times, want) {
		t.Errorf("got %v, %s; want %v", times, timing, want)
	}
	// TFB1 lasts 300 s, and cannot expire before TFB2 has.
	if _, timing := play(t, "mcptt-broadcast", "ideal", "ue1 user initiate", "ue1 expiry TFB1").Schedule(); timing != world.OtherDurations {
		t.Errorf("got %s", timing)
	}
}
