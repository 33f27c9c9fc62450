package transcribe

import (
	"archive/zip"
	"bytes"
	"flag"
	"io/fs"
	"os"
	"testing"

	"example.com/shall/internal/text/docfile/docxtest"
)

var update = flag.Bool("update", false, "rewrite the example CR in docs/examples")

// TestExampleCR holds the Word file of docs/revising.md to this source. The
// parts are compared, since compression differs between versions of Go.
func TestExampleCR(t *testing.T) {
	const path = "../../../docs/examples/cr-reject.docx"
	want := docxtest.File(docxtest.Body("CHANGE REQUEST (an invented example, not 3GPP's text)") + docxtest.Form(
		"Specification:", "24.379",
		"Title:", "No timer after the user declines a broadcast",
		"Reason for change:", "A UE that has declined a broadcast should not have to time it.",
		"Summary of change:", "The step that starts TFB1 is deleted.",
		"Clauses affected:", "10.3.2.4.4",
	) + docxtest.Body(`
* * * 1st Change * * *
10.3.2.4.4 The user declines
While in state B3, on a request from the user to reject the broadcast group call, the UE:
1) shall stop TFB3;{+ and+}
[-2) shall start TFB1; and-]
[-3-]{+2+}) shall move to state B4.
* * * End of changes * * *`))
	if *update {
		if err := os.WriteFile(path, want, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	open := func(data []byte) *zip.Reader { return must(zip.NewReader(bytes.NewReader(data), int64(len(data))))(t) }
	saved, made := open(must(os.ReadFile(path))(t)), open(want)
	for _, part := range made.File {
		if !bytes.Equal(must(fs.ReadFile(saved, part.Name))(t), must(fs.ReadFile(made, part.Name))(t)) {
			t.Errorf("%s of %s is stale; run go test ./internal/text/transcribe -run ExampleCR -update", part.Name, path)
		}
	}
}
