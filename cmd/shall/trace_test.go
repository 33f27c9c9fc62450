package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/conform"
)

const sampleCapture = "../../docs/examples/broadcast.pcap"

func TestTraceExitStatus(t *testing.T) {
	stdout, _ := shall(t, 0, "trace", "mcptt-broadcast", sampleCapture)
	wantText(t, stdout, "originator=sip:alice@example.org", "1 call, 0 departures, 0 doubts")

	stdout, _ = shall(t, 1, "trace", "mcptt-broadcast", sampleCapture, "--config", "../../docs/examples/ue-init.xml", "--timer", "TFB1=1s", "--json")
	var report conform.Report
	if err := json.Unmarshal([]byte(stdout), &report); err != nil || len(report.Departures) != 2 || report.Period.Seconds != 2 || report.Limit.Seconds != 1 {
		t.Errorf("%v in %s", err, stdout)
	}

	_, stderr := shall(t, 3, "trace", "mcvideo-broadcast", sampleCapture)
	wantText(t, stderr, "nothing was checked")
}

func TestTraceDrawsAChart(t *testing.T) {
	for _, table := range []string{"mcptt-broadcast", "mcptt-ue"} {
		for _, ending := range []string{".svg", ".mmd"} {
			path := filepath.Join(t.TempDir(), "call"+ending)
			shall(t, 1, "trace", table, sampleCapture, "--timer", "TFB2=2s", "--chart", path)
			wantText(t, string(testenv.Must(os.ReadFile(path))), "192.0.2.1", "10.3.2.4.1", "expiry TFB2", "departure")
		}
	}
	_, stderr := shall(t, 2, "trace", "mcptt-ue", sampleCapture, "--chart", filepath.Join(t.TempDir(), "call.pdf"))
	wantText(t, stderr, "no chart format")
}

func TestTraceRefusesBadInput(t *testing.T) {
	for want, args := range map[string][]string{
		"trace.go: not a pcap or pcapng file": {"mcptt-broadcast", "trace.go"},
		`did you mean "TFB2"?`:                {"mcptt-broadcast", sampleCapture, "--timer", "TBF2=1s"},
		"broadcast-floor cannot be traced":    {"broadcast-floor", sampleCapture},
		"cannot be negative":                  {"mcptt-broadcast", sampleCapture, "--tolerance=-1s"},
	} {
		_, stderr := shall(t, 2, append([]string{"trace"}, args...)...)
		wantText(t, stderr, want)
	}
}
