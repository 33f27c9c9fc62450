package ue_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

func TestAnUpgradeInTheCallsFirstSecondIsHeeded(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := r.start("alice", ue.Config{}), r.start("bob", ue.Config{})
		alice.do(fire, ue.Join, 200*time.Millisecond)
		alice.do(fire, ue.Peril, time.Second)
		allSee("S3 IMMINENT alice", alice, bob)
		alice.do(fire, ue.Emergency, time.Second)
		allSee("S3 EMERGENCY alice", alice, bob)
		bob.refuses(fire, ue.Peril, "that urgent already")
		time.Sleep(3 * time.Minute)
		allSee("S3 BASIC", alice, bob)
	})
}

func TestANewcomerBreaksIn(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, _ := trio(r, ue.Config{})
		alice.do(fire, ue.Talk, time.Second)
		dave := r.start("dave", ue.Config{})
		dave.do(fire, ue.Emergency, time.Second)
		allSee("S3 EMERGENCY dave", alice, bob, dave)
		dave.do(fire, ue.Normal, time.Second)
		allSee("S3 BASIC dave", alice, bob, dave)
	})
}

func TestOneWhoWaitsInTheQueueBreaksIn(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{})
		for _, d := range []*device{alice, bob, carol} {
			d.do(fire, ue.Talk, time.Second)
		}
		carol.do(fire, ue.Emergency, time.Second)
		allSee("S3 EMERGENCY carol bob", alice, bob, carol)
	})
}

func TestPermissions(t *testing.T) {
	simulate(t, func(r *rig) {
		dave := r.start("dave", ue.Config{Settings: map[string]string{"Common/AllowedEmergencyCall": "false", "mayRaisePeril": "false", "mayAlert": "false"}})
		erin, fred := r.start("erin", ue.Config{ReceiveOnly: true}), r.start("fred", ue.Config{AckRequired: true})
		dave.refuses(fire, ue.Emergency, "emergencyAllowed forbids")
		dave.refuses(fire, ue.Alert, "no rule lets the user alert in E1")
		erin.refuses(fire, ue.Join, "receive only")
		trio(r, ue.Config{})
		dave.refuses(fire, ue.Peril, "mayRaisePeril forbids")
		erin.refuses(fire, ue.Talk, "receive only")
		fred.refuses(fire, ue.Talk, "waits to be accepted")
		testenv.Must(0, fred.Accept(fire))
		allSee("S3 BASIC", dave, erin, fred)
		r.start("bob", brigade(false)).refuses(city, ue.Join, "a group for broadcasts")
	})
}

func (d *device) alerts() []string {
	d.standing(fire)
	return testenv.Must(d.Standings(fire))[2].Alerts
}

func TestAlerts(t *testing.T) {
	for _, service := range []ue.Service{ue.MCPTT, ue.MCVideo} {
		simulate(t, func(r *rig) {
			alice, bob := r.start("alice", ue.Config{Service: service}), r.start("bob", ue.Config{Service: service})
			alice.do(fire, ue.Alert, time.Minute)
			if !bob.told("alice@example.org is in an emergency") || !slices.Equal(bob.alerts(), []string{uri("alice")}) {
				r.Errorf("bob has the alerts %v", bob.alerts())
			}
			alice.do(fire, ue.Join, time.Second)
			allSee("S3 EMERGENCY alice", alice, bob)
			if alice.do(fire, ue.Cancel, 0); len(bob.alerts()) > 0 {
				r.Error("the alert is not cancelled")
			}
			alice.do(fire, ue.Alert, 0)
			testenv.Must(0, alice.Close())
			if time.Sleep(30 * time.Second); len(bob.alerts()) > 0 {
				r.Error("the alert outlives TFE1")
			}
		})
	}
}

func TestAnEmergencyInAPrivateCall(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := pair(r, ue.Config{})
		testenv.Must(0, alice.CallPrivately(uri("bob"), ue.PrivateOptions{}))
		alice.do(uri("bob"), ue.Talk, time.Second)
		bob.refuses(uri("alice"), ue.Peril, "no such type")
		bob.do(uri("alice"), ue.Emergency, 200*time.Millisecond, speech{frames: 20})
		alice.sees(uri("bob"), "P4 EMERGENCY bob")
		alice.do(uri("bob"), ue.Normal, time.Second)
		alice.sees(uri("bob"), "P4 PRIVATE")
		bob.sees(uri("alice"), "P4 PRIVATE")
		alice.heardOnly("", "0-19")

		alice.do(uri("bob"), ue.Release, 0)
		bob.do(fire, ue.Alert, 0)
		testenv.Must(0, bob.CallPrivately(uri("alice"), ue.PrivateOptions{})) // at the address that it has learnt
		time.Sleep(time.Second)
		alice.sees(uri("bob"), "P4 EMERGENCY")
		testenv.Must(0, bob.Close())
		alice.sees(uri("bob"), "P1")
	})
}

func TestPrivateCallsThatComeToNothing(t *testing.T) {
	for name, end := range map[string]func(alice, bob *device){
		"rejected":   func(_, bob *device) { bob.do(uri("alice"), ue.Reject, 0) },
		"cancelled":  func(alice, _ *device) { alice.do(uri("bob"), ue.Cancel, 0) },
		"released":   func(alice, _ *device) { alice.do(uri("bob"), ue.Release, 0) },
		"unanswered": func(_, _ *device) { time.Sleep(30 * time.Second) },
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, func(r *rig) {
				alice, bob := pair(r, ue.Config{})
				for user, why := range map[string]string{"alice": "not another user", "nobody": "is not known"} {
					if err := alice.CallPrivately(uri(user), ue.PrivateOptions{}); !errors.Is(err, ue.ErrRefused) || !alice.told(why) {
						r.Errorf("a call to %s: %v", user, err)
					}
				}
				testenv.Must(0, alice.CallPrivately(uri("bob"), ue.PrivateOptions{Manual: true}))
				bob.sees(uri("alice"), "P5 PRIVATE")
				end(alice, bob)
				if got := fmt.Sprint(alice.standing(uri("bob")).State, bob.standing(uri("alice")).State); got != "P1P1" {
					r.Error(got)
				}
			})
		})
	}
}
