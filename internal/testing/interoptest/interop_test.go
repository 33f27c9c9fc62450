package interoptest

import (
	"encoding/binary"
	"fmt"
	gobuild "go/build"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
)

// Each scenario starts a UE of its own.
var scenarios = []struct {
	name      string
	run       func(*peer)
	onlyMCPTT bool
}{
	{name: "group call by the UE", run: groupCallByUE},
	{name: "group call by the peer", run: groupCallByPeer},
	{name: "emergency by the UE", run: emergencyByUE},
	{name: "emergency by the peer", run: emergencyByPeer, onlyMCPTT: true},
	{name: "private calls", run: privateCalls},
	{name: "broadcasts and alerts", run: broadcastsAndAlerts},
}

func TestMCPTT(t *testing.T) { interoperate(t, mcptt) }

func TestMCVideo(t *testing.T) { interoperate(t, mcvideo) }

func TestThePeerSharesNoCode(t *testing.T) {
	for _, path := range testenv.Must(gobuild.ImportDir(".", 0)).TestImports {
		if strings.Contains(path, ".") && !strings.Contains(path, "/internal/testing/") {
			t.Errorf("the peer imports %s", path)
		}
	}
}

func interoperate(t *testing.T, s service) {
	netnstest.Possible(t)
	if err := build(); err != nil {
		t.Fatal(err)
	}
	netnstest.Run(t, func() {
		netnstest.Bridge(t, "alice")
		netnstest.Shell(t, fmt.Sprintf("ip address add %s/24 dev br0; ip route add 224.0.0.0/4 dev br0", peerAddress))
		var heard []packet
		for _, scenario := range scenarios {
			if scenario.onlyMCPTT && s.video {
				continue
			}
			t.Run(scenario.name, func(t *testing.T) {
				p := newPeer(t, s)
				scenario.run(p)
				p.ue.quit()
				heard = append(heard, p.heard...)
			})
		}
		t.Run("tshark", func(t *testing.T) { dissect(t, heard) })
	})
}

// dissect requires that tshark finds no fault in any floor message or packet of
// media, and reads each as the peer did. It has no dissector for MONP.
func dissect(t *testing.T, heard []packet) {
	tshark := testenv.Tool(t, "tshark")
	const magic, version, rawIP = 0xa1b2c3d4, 4<<16 | 2, 101
	capture := testenv.Must(binary.Append(nil, binary.LittleEndian, []uint32{magic, version, 0, 0, 1 << 16, rawIP}))
	rules := map[string]bool{}
	var want []string
	for i, h := range heard {
		f, port := h.fields, fmt.Sprint("udp.port==", h.to.Port())
		switch h.medium {
		case "monp":
			continue
		case "control":
			rules[port+",rtcp"] = true
			if f["app"] != "MCPT" { // tshark knows only the header of transmission control
				f = f.with(fields{"user": "", "indicator": ""})
			}
			want = append(want, fmt.Sprintf("rtcp|%s|%s|%s|%s||", f["app"], f["subtype"], f["user"], f["indicator"]))
		default:
			codec := map[string]string{"audio": "amr_wb", "video": "h264"}[h.medium]
			rules[port+",rtp"], rules["rtp.pt=="+f["payloadType"]+","+codec] = true, true
			if h.medium == "video" {
				want = append(want, "rtp:h264||||||")
			} else {
				want = append(want, fmt.Sprintf("rtp|||||%d|", bigEndian(h.payload[rtpHeader:][:2])>>7&15)) // the frame's type
			}
		}
		size := uint32(len(h.whole))
		capture = append(testenv.Must(binary.Append(capture, binary.LittleEndian, []uint32{0, uint32(i), size, size})), h.whole...)
	}
	args := []string{"-n", "-r", testenv.File(t, "heard.pcap", string(capture)), "-o", "amr.encoding.version:RFC 3267 BW-efficient", "-T", "fields", "-E", "separator=|"}
	for _, rule := range slices.Sorted(maps.Keys(rules)) {
		args = append(args, "-d", rule)
	}
	for field := range strings.FieldsSeq("frame.protocols rtcp.app.name rtcp.app.subtype rtcp.app_data.mcptt.user_id rtcp.app_data.mcptt.floor_ind amr.wb.toc.ft _ws.malformed") {
		args = append(args, "-e", field)
	}
	out, err := exec.CommandContext(t.Context(), tshark, args...).Output()
	got := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(out), "raw:ip:udp:", "")), "\n")
	if err != nil || len(got) != len(want) {
		t.Fatalf("tshark read %d packets of %d: %v", len(got), len(want), err)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("tshark read packet %d as %s, want %s", i+1, got[i], want[i])
		}
	}
}
