package picture

import (
	"bytes"
	"embed"
	"testing"
)

func TestRevisionFollowsCodeAndNotComments(t *testing.T) {
	code := tokens([]byte("package p\n\nconst size = 13\n"))
	if code != tokens([]byte("// Package p.\r\npackage p\r\nconst size  = 13 // points\r\n")) {
		t.Error("a comment or a line end counts")
	}
	if code == tokens([]byte("package p\n\nconst size = 14\n")) {
		t.Error("a number does not count")
	}
	if bytes.Equal(Revision(embed.FS{}), Revision(source)) {
		t.Error("the caller's code does not count")
	}
}
