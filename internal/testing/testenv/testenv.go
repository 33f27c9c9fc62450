// Package testenv gives tests their tables and files, and finds what some need
// beyond Go. A test that lacks that skips, except in the project's own CI, where it fails.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips the test for want of something, or fails it when
// SHALL_NO_SKIP is set, as .ci/run does.
func Missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("SHALL_NO_SKIP") != "" {
		tb.Fatalf("needs %s, and SHALL_NO_SKIP is set", what)
	}
	tb.Skipf("needs %s", what)
}

// Tool returns the path of a program on PATH.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, name+" on PATH")
	}
	return path
}

// Source returns the path of a 3GPP document in the folder that SHALL_SOURCES
// names. The documents are not ours to distribute, so without the variable the
// test skips even in CI.
func Source(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("SHALL_SOURCES")
	if dir == "" {
		tb.Skip("needs the 3GPP text: set SHALL_SOURCES to its folder")
	}
	return filepath.Join(dir, name)
}
