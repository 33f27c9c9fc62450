package testenv

import (
	_ "embed"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

//go:embed testdata/auction.yaml
var auction string

// Auction returns the path of a table that uses the plain part of the format, and
// whose properties do not all hold.
func Auction(tb testing.TB) string {
	tb.Helper()
	return File(tb, "auction.yaml", auction)
}

//go:embed testdata/depot.yaml
var depot string

// Depot is Auction for the rest of the format: branches, values, time, lists,
// keyed timers, several machines in an actor, and both framings.
func Depot(tb testing.TB) string {
	tb.Helper()
	return File(tb, "depot.yaml", depot)
}

//go:embed testdata/awkward.yaml
var awkward string

// AwkwardText is markup, an escape or the end of something in every format that we write.
const AwkwardText = `</script><b id="x">&amp;\N\n{a}[b];#1 "q" 'r' *s* $t$ %%{init:{}}%% --> ]]> direction LR é\`

// Awkward returns the path of a table that has AwkwardText wherever text is
// free, and keywords for names. One of its properties fails.
func Awkward(tb testing.TB) string {
	tb.Helper()
	return File(tb, "awkward.yaml", strings.ReplaceAll(awkward, "TEXT", strconv.Quote(AwkwardText)))
}

//go:embed testdata/draft.yaml
var draft string

// Draft returns the path of a table with each kind of unread mark.
func Draft(tb testing.TB) string {
	tb.Helper()
	return File(tb, "draft.yaml", draft)
}

// File writes a file in a folder of its own, and returns its path.
func File(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}
