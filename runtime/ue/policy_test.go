package ue_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/groups"
	"example.com/shall/runtime/ue"
)

const city, north, south = "sip:city@example.org", "sip:north@example.org", "sip:south@example.org"

// brigade has north and south under city. Each may be broadcast to by one user.
func brigade(terminate bool) ue.Config {
	return ue.Config{
		Groups: []ue.Group{{ID: city, Address: address}, {ID: north, Address: address}, {ID: south, Address: address}},
		Policy: testenv.Must(groups.New(groups.Config{
			Domain: "example.org", B1: 2, B2: 1, Users: []string{"chief", "nora", "sam", "bob"}, Administrators: []string{"chief"},
			Groups: []groups.Group{
				{ID: "crew", Members: []string{"chief", "nora", "sam", "bob"}},
				{ID: "north", Kind: groups.GroupBroadcast, Creator: "chief", Groups: []string{"crew"}, Broadcasters: []string{"nora"}},
				{ID: "south", Kind: groups.GroupBroadcast, Creator: "chief", Groups: []string{"crew"}, Broadcasters: []string{"sam"}},
				{ID: "city", Kind: groups.GroupBroadcast, Creator: "chief", Groups: []string{"north", "south"}, Broadcasters: []string{"chief"}, TerminateAll: terminate},
			},
		})),
	}
}

func TestAnUnauthorisedBroadcastIsRefused(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", brigade(false))
		if err := bob.Call(city); !errors.Is(err, ue.ErrRefused) || !strings.Contains(err.Error(), "bob is not authorised to broadcast on city") {
			r.Errorf("got %v", err)
		}
		r.wantWire("")
		r.inject(1, ue.Port, broadcast(1, "sip:nora@example.org", city, body))
		r.inject(1, ue.Port, broadcast(1, "\x1b[2J", city, body))
		if e := bob.want("refused discarded discarded"); bob.Discards()[ue.Unauthorised] != 2 || strings.Contains(e[2].Text, "\x1b") {
			r.Errorf("%+v", e)
		}
	})
}

// overlap starts a call of 100 frames, and 0.51 s later one of 25. It returns how many of each Bob heard.
func overlap(r *rig, config ue.Config, first, second [2]string) (heard [2]int) {
	a, b, bob := r.start(first[0], config), r.start(second[0], config), r.start("bob", config)
	testenv.Must(0, a.Call(first[1], speech{frames: 100}))
	time.Sleep(505 * time.Millisecond)
	testenv.Must(0, b.Call(second[1], speech{frames: 25}))
	time.Sleep(time.Minute)
	return [2]int{len(bob.frames(first[1])), len(bob.frames(second[1]))}
}

func TestWhichOfTwoBroadcastsIsPlayed(t *testing.T) {
	chief, nora, sam := [2]string{"chief", city}, [2]string{"nora", north}, [2]string{"sam", south}
	for name, c := range map[string]struct {
		config        ue.Config
		first, second [2]string
		heard         [2]int
	}{
		// The second call lasts 0.98 s, which is 49 of the first's frames; 13 came before it.
		"the higher interrupts":   {brigade(false), nora, chief, [2]int{100 - 49, 25}},
		"the lower is not played": {brigade(false), chief, nora, [2]int{100, 0}},
		"of equals, the first":    {brigade(false), nora, sam, [2]int{100, 0}},
		"the higher terminates":   {brigade(true), nora, chief, [2]int{13, 25}},
		"with no policy, both":    {ue.Config{Groups: brigade(false).Groups}, nora, chief, [2]int{100, 25}},
	} {
		simulate(t, func(r *rig) {
			if heard := overlap(r, c.config, c.first, c.second); heard != c.heard {
				r.Errorf("%s: heard %v frames, want %v", name, heard, c.heard)
			}
		})
	}
}

func TestACallThatWouldBeTerminatedDoesNotStart(t *testing.T) {
	simulate(t, func(r *rig) {
		nora := r.start("nora", brigade(true))
		testenv.Must(0, r.start("chief", brigade(true)).Call(city))
		nora.want("B2.2")
		if err := nora.Call(north); !errors.Is(err, ue.ErrRefused) {
			r.Errorf("got %v", err)
		}
	})
}

func TestASilentBroadcastHoldsNobodyBack(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", brigade(false))
		testenv.Must(0, r.start("nora", brigade(false)).Call(north, speech{frames: 1000}))
		bob.want("B2.2")
		r.inject(1, ue.Port, broadcast(1, "sip:chief@example.org", city, strings.ReplaceAll(body, " 500", " 600")))
		bob.want("B2.2 muted")
		time.Sleep(4 * time.Second)
		bob.want("B2.12 floor resumed")
	})
}
