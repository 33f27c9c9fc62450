package livetest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	_ "example.com/shall/runtime/ue" // so that a change to it is not hidden by go test's cache
)

const (
	programVariable = "SHALL_TEST_PROGRAM"
	patience        = time.Minute
	speech, video   = "../../../runtime/testdata/speech.awb", "../../../runtime/testdata/video.h264"
)

var buildFolder string

func TestMain(m *testing.M) {
	m.Run()
	if buildFolder != "" {
		_ = os.RemoveAll(buildFolder)
	}
}

// build makes the program once, with the race detector if the tests have it.
var build = sync.OnceValue(func() error {
	if os.Getenv(programVariable) != "" {
		return nil
	}
	buildFolder = testenv.Must(os.MkdirTemp("", "shall-livetest"))
	testenv.Must(os.ReadDir("../../../cmd/shall")) // for go test's cache, which notes what is read
	program := filepath.Join(buildFolder, "shall")
	args := []string{"build", "-buildvcs=false", "-o", program}
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		args = append(args, "-race")
	}
	if out, err := exec.Command("go", append(args, "../../../cmd/shall")...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	return os.Setenv(programVariable, program)
})

// onBridge runs a test among namespaces of these names. The nth has 198.51.100.n.
func onBridge(t *testing.T, names string, body func()) {
	netnstest.Possible(t)
	if err := build(); err != nil {
		t.Fatal(err)
	}
	netnstest.Run(t, func() {
		netnstest.Bridge(t, strings.Fields(names)...)
		body()
	})
}

// output runs a program to its end, and requires an exit status.
func output(t *testing.T, want int, name string, args ...string) (stdout, stderr string) {
	t.Helper()
	if name == "shall" {
		name = os.Getenv(programVariable)
	}
	var out, errs strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != want {
		t.Fatalf("%s: %v, want status %d\n%s%s", cmd, err, want, &out, &errs)
	}
	return out.String(), errs.String()
}

type event struct {
	Event, State, Clause, Text, File, Group, Originator string
	Kind, Peer, CallType, Talker, Floor                 string
	CallID                                              int
	Time                                                time.Time
	Discards                                            map[string]int
}

// process is a running shall ue.
type process struct {
	t      *testing.T
	name   string
	cmd    *exec.Cmd
	in     io.WriteCloser
	lines  chan string
	stderr strings.Builder
	log    []string
}

// start runs a UE for the user of that name, in the namespace of that name.
func start(t *testing.T, name string, flags ...string) *process {
	t.Helper()
	if !slices.Contains(flags, "--groups") {
		flags = append(flags, "--group", "sip:fire@example.org")
		if !slices.Contains(flags, "--address") {
			flags = append(flags, "--address", "239.255.0.1")
		}
	}
	p := launch(t, name, append([]string{"--user", "sip:" + name + "@example.org", "--iface", "eth0", "--json"}, flags...)...)
	if p.await("ready", "B1", ""); len(p.log) != 1 {
		t.Fatalf("ready is not the first line: %q", p.log)
	}
	return p
}

func launch(t *testing.T, namespace string, flags ...string) *process {
	p := &process{t: t, name: namespace, lines: make(chan string, 1<<16)}
	p.cmd = exec.CommandContext(t.Context(), "ip", append([]string{"netns", "exec", namespace, os.Getenv(programVariable), "ue"}, flags...)...)
	p.cmd.Stderr, p.in = &p.stderr, testenv.Must(p.cmd.StdinPipe())
	out := testenv.Must(p.cmd.StdoutPipe())
	testenv.Must(0, p.cmd.Start())
	go func() {
		defer close(p.lines)
		for s := bufio.NewScanner(out); s.Scan(); {
			p.lines <- s.Text()
		}
	}()
	t.Cleanup(func() {
		if _ = p.cmd.Wait(); p.stderr.Len() > 0 { // where the race detector reports
			t.Errorf("%s wrote to standard error:\n%s", p.name, &p.stderr)
		}
		if t.Failed() {
			t.Logf("%s printed:\n%s", p.name, strings.Join(p.log, "\n"))
		}
	})
	return p
}

func (p *process) say(command string) { testenv.Must(fmt.Fprintln(p.in, command)) }

// until returns the first line from now on that satisfies a test.
func (p *process) until(what string, test func(string) bool) string {
	p.t.Helper()
	for timeout := time.After(patience); ; {
		select {
		case line, open := <-p.lines:
			if !open {
				p.t.Fatalf("%s ended before %s", p.name, what)
			}
			if p.log = append(p.log, line); test(line) {
				return line
			}
		case <-timeout:
			p.t.Fatalf("%s never printed %s", p.name, what)
		}
	}
}

func (p *process) awaitText(text string) string {
	p.t.Helper()
	return p.until(text, func(line string) bool { return strings.Contains(line, text) })
}

// await waits for an event. An empty name, state or clause matches any.
func (p *process) await(name, state, clause string) (e event) {
	p.t.Helper()
	p.until(name+" "+state+" "+clause, func(line string) bool {
		e = event{}
		testenv.Must(0, json.Unmarshal([]byte(line), &e))
		return (name == "" || e.Event == name) && (state == "" || e.State == state) && (clause == "" || e.Clause == clause)
	})
	return e
}

// ended waits for the process to end with a status.
func (p *process) ended(status int) {
	p.t.Helper()
	for line := range p.lines {
		p.log = append(p.log, line)
	}
	if err := p.cmd.Wait(); p.cmd.ProcessState.ExitCode() != status {
		p.t.Fatalf("%s: %v, want status %d", p.name, err, status)
	}
}

func quit(all ...*process) {
	for _, p := range all {
		p.say("quit")
		p.ended(0)
	}
}

func (p *process) printed(text string) bool { return strings.Contains(strings.Join(p.log, "\n"), text) }
