package interoptest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
)

const programVariable, root = "SHALL_TEST_PROGRAM", "../../../"

var buildFolder string

func TestMain(m *testing.M) {
	m.Run()
	if buildFolder != "" {
		_ = os.RemoveAll(buildFolder)
	}
}

var build = sync.OnceValue(func() error {
	if os.Getenv(programVariable) != "" {
		return nil
	}
	// go test's cache notes what is read, and no import ties this package to the program.
	for _, folder := range []string{"cmd", "generated", "internal", "runtime", "spec"} {
		if err := filepath.WalkDir(root+folder, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			return err
		}
	}
	buildFolder = testenv.Must(os.MkdirTemp("", "shall-interoptest"))
	program := filepath.Join(buildFolder, "shall")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, root+"cmd/shall").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	return os.Setenv(programVariable, program)
})

// ue is a running shall ue.
type ue struct {
	t          *testing.T
	cmd        *exec.Cmd
	in         io.Writer
	out        *os.File
	lines      *bufio.Scanner
	log        []string
	recordings string
}

// startUE gives the UE timers so long that it never gives up on the peer, and then the flags.
func startUE(t *testing.T, s service, flags ...string) *ue {
	t.Helper()
	u := &ue{t: t, recordings: t.TempDir()}
	u.cmd = exec.CommandContext(t.Context(), "ip", append([]string{
		"netns", "exec", "alice", os.Getenv(programVariable), "ue", "--json", "--iface", "eth0", "--service", strings.ToLower(s.name),
		"--user", alice, "--group", fire, "--address", groupAddress.String(), "--record", u.recordings, "--margin", "20ms",
		"--timer", "T201=1m,T203=1m,T205=1m,TFP1=1m,TFP3=1m,TFP4=1m",
	}, flags...)...)
	out, writer, err := os.Pipe()
	testenv.Must(0, err)
	u.cmd.Stdout, u.cmd.Stderr = writer, writer
	u.in, u.out, u.lines = testenv.Must(u.cmd.StdinPipe()), out, bufio.NewScanner(out)
	testenv.Must(0, u.cmd.Start())
	testenv.Must(0, writer.Close())
	t.Cleanup(func() {
		_ = u.cmd.Wait()
		if rest, _ := io.ReadAll(out); t.Failed() {
			t.Logf("the UE printed:\n%s\n%s", strings.Join(u.log, "\n"), rest)
		}
		_ = out.Close()
	})
	u.await(fields{"event": "ready"})
	return u
}

func (u *ue) say(command string) { testenv.Must(fmt.Fprintln(u.in, command)) }

// await returns the next line that has these fields. On the way the UE must not
// refuse a command, nor discard anything of the peer's.
func (u *ue) await(want fields) fields {
	u.t.Helper()
	testenv.Must(0, u.out.SetReadDeadline(time.Now().Add(patience)))
	for u.lines.Scan() {
		u.log = append(u.log, u.lines.Text())
		var values map[string]json.RawMessage
		if err := json.Unmarshal(u.lines.Bytes(), &values); err != nil {
			u.t.Fatal(err)
		}
		line := fields{}
		for name, value := range values {
			line[name] = strings.Trim(string(value), `[]"`)
		}
		if line.has(want) {
			return line
		}
		if e := line["event"]; e == "refused" || e == "error" || e == "discarded" && !strings.HasPrefix(line["text"], "unhandled") {
			u.t.Fatalf("awaiting %q, the UE printed %s", want, u.lines.Text())
		}
	}
	u.t.Fatalf("the UE never printed %q: %v", want, u.lines.Err())
	return nil
}

func (u *ue) awaitRecorded(content []byte, times int) {
	u.t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		found := 0
		for _, file := range testenv.Must(os.ReadDir(u.recordings)) {
			recorded, _ := os.ReadFile(filepath.Join(u.recordings, file.Name()))
			found += bytes.Count(recorded, content)
		}
		if found == times {
			return
		}
	}
	u.t.Fatalf("the UE never recorded the peer's %d octets", len(content))
}

func (u *ue) quit() {
	u.t.Helper()
	u.say("quit")
	u.await(fields{"event": "counters"})
	if err := u.cmd.Wait(); err != nil {
		u.t.Fatal(err)
	}
}
