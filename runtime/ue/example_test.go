package ue_test

import (
	"errors"
	"fmt"
	"log"
	"net/netip"

	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// Alice broadcasts a file, and Bob is asked whether to listen. They share a
// network in memory; leave Transport out to use UDP on loopback.
func Example() {
	var network transport.Network
	fire := ue.Group{ID: "sip:fire@example.org", Address: netip.MustParseAddr("239.255.0.1")}

	alice, err := ue.New(ue.Config{
		User: "sip:alice@example.org", Groups: []ue.Group{fire},
		Transport: network.Attach(netip.MustParseAddrPort("192.0.2.1:4000")),
	})
	if err != nil {
		log.Fatal(err)
	}
	defer alice.Close() //nolint:errcheck // an example

	bob, err := ue.New(ue.Config{
		User: "sip:bob@example.org", Groups: []ue.Group{fire}, AckRequired: true,
		Transport: network.Attach(netip.MustParseAddrPort("192.0.2.2:4000")),
	})
	if err != nil {
		log.Fatal(err)
	}
	defer bob.Close() //nolint:errcheck // an example

	speech, err := media.File("../testdata/speech.awb", 0)
	if err != nil {
		log.Fatal(err)
	}
	if err := alice.Call(fire.ID, speech); err != nil {
		log.Fatal(err)
	}
	for e := range bob.Events() {
		if e.Kind != ue.Step || e.Clause == "10.3.2.4.12" { // not the repeats
			continue
		}
		fmt.Println(e.State, e.Clause, e.Text)
		if e.State == "B1" {
			break
		} else if e.State == "B3" {
			if err := bob.Accept(e.Group); err != nil {
				log.Fatal(err)
			}
		}
	}
	// Output:
	// B3 10.3.2.4.2 a broadcast arrives and the user must accept it
	// B2 10.3.2.4.3 user accepts the call
	// B1 10.3.2.4.8 the end of the call arrives
}

// Alice starts a group call and talks, and Bob breaks in with an emergency.
func ExampleUE_Do() {
	var network transport.Network
	fire := ue.Group{ID: "sip:fire@example.org", Address: netip.MustParseAddr("239.255.0.1")}
	start := func(user, address string) *ue.UE {
		u, err := ue.New(ue.Config{User: user, Groups: []ue.Group{fire}, Transport: network.Attach(netip.MustParseAddrPort(address))})
		if err != nil {
			log.Fatal(err)
		}
		return u
	}
	alice, bob := start("alice", "192.0.2.1:4000"), start("bob", "192.0.2.2:4000")
	defer alice.Close() //nolint:errcheck // an example
	defer bob.Close()   //nolint:errcheck // an example

	if err := errors.Join(alice.Do(fire.ID, ue.Join), alice.Do(fire.ID, ue.Talk)); err != nil {
		log.Fatal(err)
	}
	for e := range bob.Events() {
		if s := e.Standing; s != nil && s.Type == "EMERGENCY_GROUP_CALL" {
			fmt.Println(s.Type, s.Talker)
			break
		} else if s != nil && s.Talker == "alice" && bob.Can(fire.ID, ue.Emergency) {
			fmt.Println(s.Type, s.Talker)
			if err := bob.Do(fire.ID, ue.Emergency); err != nil {
				log.Fatal(err)
			}
		}
	}
	// Output:
	// BASIC_GROUP_CALL alice
	// EMERGENCY_GROUP_CALL bob
}

func ExampleConfig_Load() {
	var c ue.Config
	for _, path := range []string{"ue-init.xml", "group.xml"} {
		if err := c.Load("../../docs/examples/" + path); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(c.Timers, c.Groups[0].ID, c.Groups[0].Address)
	// Output: map[TFB1:2m0s TFB2:2s TFB3:20s] sip:fire@example.org 239.255.0.1
}
