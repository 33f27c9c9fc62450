package golang

import (
	"go/scanner"
	"go/token"
	"strings"

	"github.com/dave/jennifer/jen"
)

// packages is the paths of those that generated code names. Nothing of a table's may hide one.
var packages = map[string]string{
	"bytes": "bytes", "context": "context", "encoding": "encoding", "errors": "errors", "fmt": "fmt", "fsm": Library, "json": "encoding/json",
	"math": "math", "slices": "slices", "strconv": "strconv", "strings": "strings", "sync": "sync", "testing": "testing", "time": "time", "utf8": "unicode/utf8",
}

// source brings fixed Go text into a tree. What it takes from packages becomes
// jen.Qual, so that the file imports them.
func source(text string) jen.Code {
	var parts []jen.Code
	var before [3]lexeme
	done := 0
	scan(text, func(l lexeme) {
		if pkg := before[1]; l.kind == token.IDENT && before[2].kind == token.PERIOD && packages[pkg.text] != "" && before[0].kind != token.PERIOD {
			parts, done = append(parts, jen.Id(text[done:pkg.offset]), jen.Qual(packages[pkg.text], l.text)), l.offset+len(l.text)
		}
		before = [3]lexeme{before[1], before[2], l}
	})
	return joined("", append(parts, jen.Id(text[done:]))...)
}

type lexeme struct {
	offset int
	kind   token.Token
	text   string // of a name or a literal
}

func scan(text string, visit func(lexeme)) {
	var s scanner.Scanner
	f := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(f, []byte(text), nil, 0)
	for pos, kind, literal := s.Scan(); kind != token.EOF; pos, kind, literal = s.Scan() {
		visit(lexeme{f.Offset(pos), kind, literal})
	}
}

// spelled is a tree as unformatted text. Jennifer's trees cannot be walked, so
// this is how they are compared, measured and searched.
func spelled(code ...jen.Code) string {
	f := newJenFile("_")
	f.NoFormat = true
	f.Add(stacked(code...))
	_, text, _ := strings.Cut(f.GoString(), "\n\n\n") // after the imports
	return text
}

// width is the length of some code on one line, with the usual spaces.
func width(code jen.Code) (n int) {
	operand := false
	scan(spelled(code), func(l lexeme) {
		switch {
		case l.kind.IsLiteral():
			n += len(l.text)
		case l.kind == token.COMMA, l.kind == token.COLON, l.kind.IsKeyword():
			n += len(l.kind.String()) + 1
		case operand && l.kind.Precedence() > token.LowestPrec:
			n += len(l.kind.String()) + 2
		case l.kind != token.SEMICOLON:
			n += len(l.kind.String())
		}
		operand = l.kind.IsLiteral() || l.kind == token.RPAREN || l.kind == token.RBRACK || l.kind == token.RBRACE
	})
	return n
}

// mentions is the identifiers in some Go.
type mentions struct {
	bare     map[string]bool // with no dot before them
	selected map[string]bool // with one
}

func mentionsOf(text string) (m mentions) {
	m.add(text)
	return m
}

func (m *mentions) add(text string) {
	if m.bare == nil {
		*m = mentions{map[string]bool{}, map[string]bool{}}
	}
	last := token.ILLEGAL
	scan(text, func(l lexeme) {
		if l.kind == token.IDENT && last == token.PERIOD {
			m.selected[l.text] = true
		} else if l.kind == token.IDENT {
			m.bare[l.text] = true
		}
		last = l.kind
	})
}
