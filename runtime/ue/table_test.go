package ue_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/shall/generated/mcpttbroadcasthardened"
	"example.com/shall/generated/mcvideoue"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

// revised writes a table that extends a built-in one, and returns its path.
func revised(t *testing.T, base, changes string) string {
	path := filepath.Join(t.TempDir(), "revised.yaml")
	testenv.Must(0, os.WriteFile(path, []byte("format: 1\nname: revised\nextends: "+base+"\n"+changes), 0o600))
	return path
}

// Here a talker gives way to any request, and tells its user.
const politeFloor = `machines:
  floor:
    timers: {T299: {purpose: regret, default: 1s, setting: OffNetwork/Timers/T299}}
    effects: {notify regret: {title: tell the user}}
    terms: {preemptive: REQUEST.priority >= 0}
    rules:
      - {clause: "9.1", in: has-no-permission, upon: entry, shall: [start T299]}
      - {clause: "9.2", in: any, upon: expiry T299, shall: [notify regret]}
`

func TestARevisedTableRunsWithNoRebuild(t *testing.T) {
	floor := revised(t, "mcptt-floor", politeFloor)
	for _, table := range []string{floor, revised(t, "mcptt-ue", "includes: {groupFloor: {table: '"+floor+"', channel: group}}\n")} {
		c := ue.Config{Table: table}
		testenv.Must(0, load(t, &c, timersXML("<T299>3</T299>")))
		simulate(t, func(r *rig) {
			alice, bob, carol := trio(r, c)
			alice.do(fire, ue.Talk, time.Second)
			bob.do(fire, ue.Talk, 2900*time.Millisecond)
			allSee("S3 BASIC bob", alice, bob, carol)
			alice.events()
			if time.Sleep(200 * time.Millisecond); !alice.told("notify regret") || alice.Table() != "revised" {
				r.Errorf("%s has not run its new timer", alice.Table())
			}
		})
	}
}

func TestWhatATableNeedsIsNamed(t *testing.T) {
	const needy = `messages: {PING: {header: "7E", fields: {n: {type: int, wire: V 1}}}}
machines:
  ue:
    stored: {badge: {type: opaque}}
    inputs: {wave: {}}
    questions: {raining: bool}
    effects: {sound siren: {}}
    rules:
      - {clause: "9.1", in: B1, upon: user wave, if: raining, shall: [sound siren, make badge, {send PING: {n: 1}}]}
`
	const unset = `machines:
  ue:
    timers: {TFB9: {purpose: new}}
    config: {level: {type: int}}
    rules: [{clause: "9.1", in: B2, upon: expiry TFB3, if: level > 0, shall: [start TFB9]}, {clause: "9.2", in: B2, upon: expiry TFB9}]
`
	c := ue.Config{User: "bob", Groups: []ue.Group{{ID: fire, Address: address}}}
	for table, wants := range map[string][]string{
		revised(t, "mcptt-broadcast", needy): {`effect "sound siren"`, `question "raining"`, `make "badge"`, "which group PING is for", `input "broadcast wave"`},
		revised(t, "mcptt-broadcast", unset): {"timer TFB9 no default", "level no default"},
		"mcvideo-group-setup":                {"table mcvideo-group-setup "},
		"missing.yaml":                       {"missing.yaml"},
	} {
		c.Table = table
		for _, want := range wants {
			if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("missing %q in %v", want, err)
			}
		}
	}
	c.Table, c.Timers, c.Settings = revised(t, "mcptt-broadcast", unset), map[string]time.Duration{"TFB9": time.Second}, map[string]string{"level": "2"}
	if err := c.Check(); err != nil {
		t.Error(err)
	}
}

func TestAProgramHostsItsOwnPackage(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{Hosted: mcvideoue.HostedTable()})
		testenv.Must(0, errors.Join(alice.Close(), bob.Close(), carol.Close()))

		dave := r.start("dave", ue.Config{Hosted: mcpttbroadcasthardened.HostedTable()})
		r.inject(1, ue.Port, vector("ptt-end"))
		r.inject(1, ue.Port, vector("ptt-broadcast")) // which only this table knows to be stale
		if dave.want("B1.15 discarded"); dave.Whole() != "mcptt-ue" {
			r.Error(dave.Whole())
		}
	})
}

func TestSettingsByTheirPaths(t *testing.T) {
	var c ue.Config
	testenv.Must(0, load(t, &c, `<c><off-network><Timers><TFG1>400</TFG1><TFG2>9</TFG2><T201>soon</T201></Timers><Counters><C201>1</C201></Counters></off-network></c>`))
	testenv.Must(0, load(t, &c, "format: 1\nsettings: {OffNetwork/TransmitTimeout: 5s, T207: 1s}\ngroups: [{id: other, address: 239.255.0.2, settings: {TFG1: 9s}}]"))
	testenv.Must(0, load(t, &c, `<list-service uri="`+fire+`"><off-network-IP-multicast-address>239.255.0.1</off-network-IP-multicast-address><off-network-max-duration>PT20S</off-network-max-duration></list-service>`))
	simulate(t, func(r *rig) {
		alice := r.start("alice", c)
		if !alice.told(`T201 is "soon"`) {
			r.Error("no warning")
		}
		alice.do("other", ue.Join, 0)
		for _, step := range []struct {
			request ue.Request
			wait    time.Duration
			want    string
		}{
			{ue.Join, 399, "S2 BASIC"}, {ue.Talk, 5200, "S3 BASIC alice"}, {"", 100, "S3 BASIC"}, {ue.Talk, 41, "S3 BASIC alice"}, {"", 15000, "S6"},
		} {
			if _ = alice.Do(fire, step.request); step.wait == 41 {
				alice.sees("other", "S2 BASIC")
			}
			time.Sleep(step.wait * time.Millisecond)
			alice.sees(fire, step.want)
		}
	})
	for name, want := range map[string]string{"queueUsag": `did you mean "queueUsage"`, "C201": "a whole number from 1", "queueUsage": "true or false", "OffNetwork/Timers/T203": "at least"} {
		c.User, c.Settings = "bob", map[string]string{name: "-0"}
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
