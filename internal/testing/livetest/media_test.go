package livetest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/transport"
)

// A receiver on a busy machine may be slow to open its ports, or to read them.
const margin = "--margin=2s"

// checksums has ffmpeg decode a file, and returns a checksum for each frame.
func checksums(t *testing.T, path string) (sums []string) {
	t.Helper()
	out, complaints := output(t, 0, "ffmpeg", "-v", "error", "-i", path, "-f", "framemd5", "-")
	if complaints != "" {
		t.Errorf("ffmpeg on %s: %s", path, complaints)
	}
	for line := range strings.Lines(out) {
		if fields := strings.Fields(line); line[0] != '#' {
			sums = append(sums, fields[len(fields)-1])
		}
	}
	return sums
}

func sameFrames(t *testing.T, got, want string, frames int) {
	t.Helper()
	if g, w := checksums(t, got), checksums(t, want); len(w) != frames || !slices.Equal(g, w) {
		t.Errorf("%s decodes to %d frames and %s to %d; want %d, and the same", got, len(g), want, len(w), frames)
	}
}

func TestRecordingsMatchFrameForFrame(t *testing.T) {
	testenv.Tool(t, "ffmpeg")
	onBridge(t, "alice bob", func() {
		dir := t.TempDir()
		bob := start(t, "bob", "--service", "mcvideo", "--record", dir, "--pcap", dir+"/bob.pcap")
		start(t, "alice", "--play", speech, "--play", video, "--call", margin, "--pcap", dir+"/alice.pcap").ended(0)
		sameFrames(t, bob.await("recorded", "", "").File, speech, 75)
		sameFrames(t, bob.await("recorded", "", "").File, video, 30)
		quit(bob)
		for _, name := range []string{"alice", "bob"} {
			out, _ := output(t, 0, "shall", "trace", "mcvideo-broadcast-aligned", filepath.Join(dir, name+".pcap"), "--tolerance", "2s")
			if !strings.Contains(out, "1 call, 0 departures, 0 doubts") {
				t.Error(out)
			}
		}
	})
}

// The capture is tshark's own, taken on the bridge, so it also shows the real TTL.
func TestTsharkDecodesWhatIsOnTheWire(t *testing.T) {
	testenv.Tool(t, "tshark")
	dumpcap := testenv.Tool(t, "dumpcap")
	onBridge(t, "alice", func() {
		path := filepath.Join(t.TempDir(), "wire.pcapng")
		const frames = 1 + 1 + 75 + 1 + 1
		sniffer := exec.CommandContext(t.Context(), dumpcap, "-i", "br0", "-f", "udp", "-c", fmt.Sprint(frames), "-a", "duration:120", "-w", "-")
		sniffer.Stdout = testenv.Must(os.Create(path))
		testenv.Must(0, sniffer.Start())
		eventually(t, "the capture's header", func() bool { return testenv.Must(os.Stat(path)).Size() > 0 })
		start(t, "alice", "--play", speech, "--call", "--timer", "TFB2=1m").ended(0)
		testenv.Must(0, sniffer.Wait())

		out, _ := output(t, 0, "tshark", "-r", path, "-d", "udp.port==5004,rtp", "-d", "udp.port==5008,rtcp", "-d", "rtp.pt==96,amr_wb",
			"-o", "amr.encoding.version:RFC 3267 BW-efficient", "-T", "fields", "-E", "separator=|", "-e", "ip.ttl", "-e", "udp.dstport", "-e", "rtcp.app.name",
			"-e", "rtcp.app.subtype", "-e", "rtcp.app_data.mcptt.user_id", "-e", "rtcp.app_data.mcptt.floor_ind", "-e", "amr.wb.toc.ft", "-e", "_ws.malformed", "-e", "_ws.expert.message")
		// A TTL of 255 to a multicast address draws no remark, so any remark is a fault.
		want := "255|8809|||||||\n255|5008|MCPT|1|sip:alice@example.org|16384|||\n" + strings.Repeat("255|5004|||||2||\n", 75) +
			"255|5008|MCPT|4|sip:alice@example.org||||\n255|8809|||||||\n"
		if out != want {
			t.Errorf("tshark read:\n%s", out)
		}
		if out, _ := output(t, 0, "shall", "trace", "mcptt-broadcast", path, "--timer", "TFB2=1m"); !strings.Contains(out, "1 call, 0 departures, 0 doubts") {
			t.Error(out)
		}
	})
}

func TestTsharkDecodesVideo(t *testing.T) {
	testenv.Tool(t, "tshark")
	onBridge(t, "alice", func() {
		path := filepath.Join(t.TempDir(), "alice.pcap")
		start(t, "alice", "--play", video, "--call", "--pcap", path).ended(0)
		tshark := func(filter string) int {
			out, _ := output(t, 0, "tshark", "-r", path, "-d", "udp.port==5006,rtp", "-d", "rtp.pt==97,h264", "-o", "udp.check_checksum:TRUE", "-Y", filter)
			return strings.Count(out, "\n")
		}
		if pictures, bad := tshark("h264 && rtp.marker==1"), tshark("_ws.malformed || _ws.expert.severity >= error"); pictures != 30 || bad != 0 {
			t.Errorf("%d pictures, and %d bad packets", pictures, bad)
		}
	})
}

func eventually(t *testing.T, what string, test func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !test(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

// ffmpeg is the microphone of one UE and the player of another.
func TestRTPPorts(t *testing.T) {
	testenv.Tool(t, "ffmpeg")
	onBridge(t, "alice bob", func() {
		dir := t.TempDir()
		ffmpeg := func(namespace string, args ...string) *exec.Cmd {
			cmd := exec.CommandContext(t.Context(), "ip", append([]string{"netns", "exec", namespace, "ffmpeg", "-nostdin", "-v", "error"}, args...)...)
			cmd.Stderr = os.Stderr
			testenv.Must(0, cmd.Start())
			return cmd
		}
		alice, bob := start(t, "alice", "--audio-in", "6000"), start(t, "bob", "--audio-out", "6004", "--player-sdp", dir+"/player.sdp")
		player := ffmpeg("bob", "-protocol_whitelist", "file,udp,rtp", "-listen_timeout", "60", "-analyzeduration", "1", "-i", dir+"/player.sdp", "-c", "copy", "-frames:a", "75", "-f", "amr", dir+"/played.awb")
		eventually(t, "the player", func() bool {
			out, _ := output(t, 0, "ip", "netns", "exec", "bob", "cat", "/proc/net/udp", "/proc/net/udp6")
			return strings.Contains(out, fmt.Sprintf(":%04X ", 6004))
		})
		microphone := ffmpeg("alice", "-re", "-stream_loop", "-1", "-i", speech, "-c", "copy", "-max_delay", "0", "-f", "rtp", "rtp://127.0.0.1:6000")
		alice.say("call")
		testenv.Must(0, player.Wait())
		testenv.Must(0, microphone.Process.Kill())
		_ = microphone.Wait()
		bob.await("receive END", "B1", "10.3.2.4.8") // the input has gone quiet

		const header = len("#!AMR-WB\n")
		played, loop := testenv.Must(os.ReadFile(dir + "/played.awb"))[header:], testenv.Must(os.ReadFile(speech))[header:]
		if len(played) != len(loop) || !bytes.Contains(bytes.Repeat(loop, 2), played) {
			t.Errorf("the player got %d octets, which are not one turn of the microphone's %d", len(played), len(loop))
		}
	})
}

func TestAFullDiskStopsTheRecordingNotTheCall(t *testing.T) {
	testenv.Tool(t, "ffmpeg")
	onBridge(t, "alice bob", func() {
		const dir = "/run/small" // /run is the test's own
		netnstest.Shell(t, "mkdir "+dir+" && mount -t tmpfs -o size=16k tmpfs "+dir)
		bob := start(t, "bob", "--service", "mcvideo", "--record", dir, "--pcap", dir+"/bob.pcap")
		start(t, "alice", "--play", video, "--call", margin).ended(0)
		bob.await("receive END", "B1", "9.4.2.4.8")
		if quit(bob); !bob.printed("no longer saved or played") || !bob.printed("the capture has stopped") {
			t.Error("no warning of the full disk")
		}
		if out, _ := output(t, 0, "shall", "trace", "mcvideo-broadcast-aligned", dir+"/bob.pcap"); strings.Contains(out, "Warning") {
			t.Error(out)
		}
		for _, path := range testenv.Must(filepath.Glob(dir + "/*.h264")) {
			if got := checksums(t, path); !slices.Equal(got, checksums(t, video)[:len(got)]) {
				t.Errorf("%s is not the start of the video", path)
			}
		}
	})
}

// Another implementation announces a call under a name that is a path and an escape sequence.
func TestAPeersNameIsOnlyData(t *testing.T) {
	onBridge(t, "bob carol", func() {
		const name = "../../x\x1b[2J\u009b\u202e"
		dir := t.TempDir()
		bob := start(t, "bob", "--record", dir+"/a/b")
		carol := launch(t, "carol", "--user", "carol", "--group", "sip:fire@example.org", "--address", "239.255.0.1", "--iface", "eth0")
		carol.awaitText("ready")
		netnstest.Shell(t, "ip address add 198.51.100.9/24 dev br0")
		peer := testenv.Must(transport.NewUDP(transport.UDPConfig{Interface: "br0"}))
		defer peer.Close() //nolint:errcheck // the test is over
		send := func(port uint16, data []byte) {
			testenv.Must(0, peer.Send(transport.Datagram{To: netip.AddrPortFrom(netip.MustParseAddr("239.255.0.1"), port), Data: data}))
		}
		message := []byte{6, 0, 1, 2}
		for _, field := range []string{name, "sip:fire@example.org", "v=0\r\no=- 1 1 IN IP4 198.51.100.9\r\ns=-\r\nc=IN IP4 239.255.0.1\r\nt=0 0\r\nm=audio 5004 RTP/AVP 96\r\n"} {
			message = append(binary.BigEndian.AppendUint16(message, uint16(len(field))), field...)
		}
		send(8809, message[:20])
		send(8809, append(slices.Clone(message), make([]byte, 20000)...))
		send(8809, message)
		if e := bob.await("receive BROADCAST", "B2", ""); e.Originator != name {
			t.Errorf("the JSON holds %q", e.Originator)
		}
		carol.awaitText(`from "../../x\x1b[2J\u009b\u202e"`)
		send(5004, append([]byte{0x80, 96, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0xF0, 0x40}, make([]byte, 16)...))
		eventually(t, "a recording", func() bool { return len(testenv.Must(filepath.Glob(dir+"/a/b/*-0001.awb"))) == 1 })
		quit(bob, carol)
		if strings.ContainsAny(strings.Join(append(bob.log, carol.log...), ""), "\x1b\u009b\u202e") || len(testenv.Must(os.ReadDir(dir))) != 1 || !carol.printed("discarded oversized 1, truncated 1") {
			t.Error("the name got out, or the bad datagrams were not counted")
		}
	})
}
