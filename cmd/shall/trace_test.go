package main

import (
	"encoding/json"
	"testing"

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
