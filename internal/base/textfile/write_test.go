package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteReplacesOnlyOurOwn(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new földer")
	path := filepath.Join(dir, "out.txt")
	write := func(text, wantErr, want string) {
		t.Helper()
		err := Write(path, []byte(text), Marked("generated"))
		if got, _ := os.ReadFile(path); string(got) != want || (err == nil) != (wantErr == "") || err != nil && !strings.Contains(err.Error(), wantErr) {
			t.Errorf("writing %q leaves %q, with error %v", text, got, err)
		}
	}
	write("generated 1", "", "generated 1")
	write("the user's", "", "the user's")
	write("generated 2", "not shall's to overwrite", "the user's")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
	if err := Write(dir, nil, nil); err == nil || !strings.Contains(err.Error(), "not a plain file") {
		t.Errorf("writing over a folder: %v", err)
	}
}

func TestWriteKeepsALink(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := Write(target, []byte("generated 1"), nil); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Skip("this account cannot make links")
	}
	if err := Write(link, []byte("generated 2"), Marked("generated")); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(target, 11); err != nil || string(got) != "generated 2" {
		t.Errorf("the target holds %q, %v", got, err)
	}
	if _, err := Read(target, 10); err == nil {
		t.Error("Read passes its limit")
	}
}
