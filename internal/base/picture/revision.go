package picture

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"strings"
)

//go:embed *.go
var source embed.FS

// Revision returns a digest of the code that draws: this package's, and that of
// the caller. Nobody has to remember to raise a number when pictures change.
// Comments, layout and tests do not count.
func Revision(caller embed.FS) []byte {
	sum := sha256.New()
	for _, files := range []embed.FS{source, caller} {
		names, _ := fs.Glob(files, "*.go") // the pattern is valid
		for _, name := range names {
			if code, err := files.ReadFile(name); err == nil && !strings.HasSuffix(name, "_test.go") {
				sum.Write([]byte(tokens(code)))
			}
		}
	}
	return sum.Sum(nil)
}

func tokens(code []byte) string {
	var b strings.Builder
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), code, nil, 0)
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		fmt.Fprintln(&b, kind, text)
	}
	return b.String()
}
