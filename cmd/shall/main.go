// Command shall generates Go and diagrams from a table of a specification's
// "shall" steps, and checks the table's properties. See docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/base/textfile"
)

// status ends a command whose output has already said why.
type status int

const (
	statusFinding      status = 1 // a finding, a difference or stale output
	statusBadInput     status = 2 // what any other error gives
	statusInconclusive status = 3 // a limit was reached, or Ctrl-C came first
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// patience is how long a command has, after Ctrl-C, to end by itself and say what
// it has found so far.
const patience = 600 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		if live(os.Args[1:]) {
			stop() // a second Ctrl-C ends it at once
			return
		}
		time.Sleep(patience)
		textfile.Halt()
		go fmt.Fprintln(os.Stderr, "\ninterrupted") // which may be a pipe that nobody reads
		time.Sleep(patience / 10)
		os.Exit(int(statusInconclusive))
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// live reports whether a command line runs a UE, which edits lines on a terminal,
// and has calls to release before it ends.
func live(args []string) bool {
	cmd, _, err := newRoot().Find(args)
	return err == nil && cmd.Name() == "ue"
}

// run is the whole program. Its context is cancelled by Ctrl-C.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if last := len(args) - 1; last >= 0 && args[last] == "/?" { // how Windows asks for help
		args = append(args[:last:last], "--help")
	}
	// All output leaves here, so no text from a file can act on a terminal or a log.
	if stderr = safetext.NewWriter(stderr); terminal(stdout) == nil || !live(args) {
		stdout = safetext.NewWriter(stdout)
	}
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if s, ok := errors.AsType[status](err); ok {
		return int(s)
	}
	if err != nil {
		fmt.Fprintln(stderr, err)
		return int(statusBadInput)
	}
	return 0
}
