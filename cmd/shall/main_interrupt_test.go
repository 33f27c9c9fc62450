//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/spf13/cobra"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/testing/testenv"
)

// The test runs itself as the program, with a command that never looks at its context.
func TestCtrlCEndsADeafCommandAndLeavesNothing(t *testing.T) {
	if dir := os.Getenv("SHALL_TEST_DEAF"); dir != "" {
		commands = append(commands, func() *cobra.Command {
			return &cobra.Command{Use: "deaf", RunE: func(*cobra.Command, []string) error {
				var batch textfile.Batch
				fmt.Println(batch.Write(filepath.Join(dir, "new", "file"), []byte("half"), nil))
				select {}
			}}
		})
		os.Args = []string{"shall", "deaf"}
		main()
	}
	dir := t.TempDir()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "SHALL_TEST_DEAF="+dir)
	out := testenv.Must(child.StdoutPipe())
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	if line, _ := bufio.NewReader(out).ReadString('\n'); line != "<nil>\n" || len(testenv.Must(os.ReadDir(dir))) != 1 {
		t.Fatalf("the command said %q", line)
	}
	if err := child.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	err := child.Wait()
	if left := testenv.Must(os.ReadDir(dir)); child.ProcessState.ExitCode() != int(statusInconclusive) || len(left) > 0 {
		t.Errorf("it ended with %v, and left %v", err, left)
	}
}
