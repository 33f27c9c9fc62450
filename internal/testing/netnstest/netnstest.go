// Package netnstest runs tests in network namespaces of their own, so that their
// multicast reaches no real network. It needs Linux, root, unshare and ip.
// The namespaces have no name outside the test, and vanish with it.
package netnstest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

const (
	marker = "SHALL_TEST_IN_NETNS"
	needs  = "root on Linux, with unshare and ip, to make network namespaces"
)

func inside() bool { return os.Getenv(marker) != "" }

// isolated returns a command that runs with loopback only, and its own /run, where ip names namespaces.
func isolated(args ...string) *exec.Cmd {
	const script = `mount -t tmpfs tmpfs /run && ip link set lo up && exec "$@"`
	cmd := exec.Command("unshare", append([]string{"--net", "--mount", "sh", "-c", script, "sh"}, args...)...)
	cmd.Env = append(os.Environ(), marker+"=1")
	return cmd
}

var possible = sync.OnceValue(func() bool { return isolated("true").Run() == nil })

// Main is a TestMain that runs all of a package's tests and benchmarks in one new
// namespace, if it can make one. Those that must have it call [Need].
func Main(m *testing.M) {
	fuzzing := strings.Contains(strings.Join(os.Args, " "), "-test.fuzz")
	if inside() || fuzzing || !possible() {
		os.Exit(m.Run())
	}
	cmd := isolated(os.Args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		if _, ran := errors.AsType[*exec.ExitError](err); !ran {
			fmt.Fprintln(os.Stderr, err)
		}
		os.Exit(1)
	}
}

// Need skips a test that is not in a namespace made by [Main].
func Need(tb testing.TB) {
	tb.Helper()
	if !inside() {
		testenv.Missing(tb, needs)
	}
}

// Possible skips a test if no namespace can be made.
func Possible(tb testing.TB) {
	tb.Helper()
	if !inside() && !possible() {
		testenv.Missing(tb, needs)
	}
}

// Run runs the body of a top-level test in a new process and namespace, in
// parallel with others.
func Run(t *testing.T, body func()) {
	t.Helper()
	if inside() {
		body()
		return
	}
	Possible(t)
	t.Parallel()
	out, err := isolated(os.Args[0], "-test.v", "-test.timeout=5m", "-test.run=^"+t.Name()+"$").CombinedOutput()
	switch {
	case err == nil && strings.Contains(string(out), "--- SKIP: "+t.Name()+" "):
		t.Skipf("%s", out)
	case err != nil || !strings.Contains(string(out), "--- PASS: "+t.Name()+" "):
		t.Fatalf("%v\n%s", err, out)
	}
}

// Shell runs commands that set up the namespace, and stops at the first that fails.
func Shell(tb testing.TB, script string) {
	tb.Helper()
	Need(tb)
	if out, err := exec.Command("sh", "-ec", script).CombinedOutput(); err != nil {
		tb.Fatalf("%s: %v\n%s", script, err, out)
	}
}

// Bridge makes a namespace for each name and joins them by a bridge. The nth has
// an interface eth0 with the addresses 198.51.100.n and 2001:db8::n.
func Bridge(tb testing.TB, names ...string) {
	tb.Helper()
	script := "ip link add br0 type bridge mcast_snooping 0; ip link set br0 up"
	for i, name := range names {
		script += fmt.Sprintf(`
			ip netns add %[1]s
			ip link add %[1]s master br0 up type veth peer name eth0 netns %[1]s
			ip -n %[1]s address add 198.51.100.%[2]d/24 dev eth0
			ip -n %[1]s address add 2001:db8::%[2]d/64 dev eth0 nodad
			ip -n %[1]s link set lo up
			ip -n %[1]s link set eth0 up`, name, i+1)
	}
	// The kernel may take a second to notice a carrier, and passes nothing until then.
	Shell(tb, script+fmt.Sprintf(`
		for try in $(seq 200); do
			up=$(for h in %s; do ip -n $h -6 route show table local ff00::/8; bridge link show dev $h | grep forwarding; done | wc -l)
			[ $up = %d ] && exit
			sleep 0.05
		done
		exit 1`, strings.Join(names, " "), 2*len(names)))
}
