package main

import (
	"strings"
	"testing"
)

// A UE that starts joins a multicast group, so those tests are in internal/testing/livetest.
// The interface named here does not exist, which stops any UE that gets that far.
const noInterface = " --iface no-such-interface"

func TestUERefusesBadSettings(t *testing.T) {
	const base, examples, media = "--user a --group g --address 239.255.0.1 ", "../../docs/examples/", "../../runtime/testdata/"
	for flags, want := range map[string]string{
		"":                                       "add --user",
		"--user a":                               "add --group",
		"--user a --group g":                     "add --address",
		"--user a --group g --address 192.0.2.1": "not a multicast address",
		"--user a --group g --address x:8809":    "an IP address with no port",
		base:                                     `no network interface "no-such-interface"; this host has`,
		base + "--address 239.255.0.2":           "given 2 times",
		base + "--table mcptt-broadcst":          `did you mean "mcptt-broadcast"?`,
		base + "--service mcptt --table mcvideo-broadcast":               "is for mcvideo, not mcptt",
		base + "--timer TFB2=3":                                          "with its unit",
		base + "--timer TFB9=3s":                                         `unknown timer "TFB9"`,
		base + "--priority 9":                                            "not from 1 to 8",
		base + "--play ue.go":                                            "neither AMR-WB nor H.264",
		base + "--service mcptt --play " + media + "video.h264":          "video needs the service mcvideo",
		base + strings.Repeat(" --play "+media+"speech.awb", 2):          "only one source of audio",
		base + "--audio-in 6000 --audio-out 6000":                        "both an input and an output",
		base + "--config missing.yaml":                                   "missing.yaml: ",
		"--user nobody --groups " + examples + "groups.yaml":             "affiliated to no group",
		"--user bob --group fier --groups " + examples + "groups.yaml":   `did you mean "fire"?`,
		"--user bob --group medics --groups " + examples + "groups.yaml": "bob is not a member of medics",
	} {
		stdout, stderr := shall(t, 2, strings.Fields("ue "+flags+noInterface)...)
		if wantText(t, stderr, want); stdout != "" {
			t.Errorf("%s printed %q", flags, stdout)
		}
	}
}
