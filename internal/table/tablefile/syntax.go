package tablefile

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// span is a part of a scalar, which keeps its place in the file.
type span struct {
	node   *node
	offset int
	text   string
}

var comment = regexp.MustCompile(`"[^"\n]*"|//[^\n]*|(?s:/\*.*?\*/)`)

// whole returns a scalar on one line, with its comments blanked. A // comment
// ends with its line in the file, even where YAML folds lines together.
func whole(r *resolver, n *node) span {
	r.Text(n) // for its error
	text := comment.ReplaceAllStringFunc(n.Unfolded(), func(s string) string {
		if s[0] == '"' {
			return s
		}
		return strings.Repeat(" ", len(s))
	})
	return span{n, 0, strings.ReplaceAll(text, "\n", " ")}.from(0)
}

func (s span) pos() diag.Pos { return s.node.At(s.offset) }

// from returns the span from a byte on, without surrounding space.
func (s span) from(i int) span {
	rest := strings.TrimLeft(s.text[i:], " \t\n")
	return span{s.node, s.offset + len(s.text) - len(rest), strings.TrimSpace(rest)}
}

// cut splits the span at the first sep. Without one, after is empty.
func (s span) cut(sep string) (before, after span) {
	i := strings.Index(s.text, sep)
	if i < 0 {
		return s, s.from(len(s.text))
	}
	return span{s.node, s.offset, strings.TrimSpace(s.text[:i])}, s.from(i + len(sep))
}

var (
	durationLiteral = regexp.MustCompile(`^([0-9]+(\.[0-9]+)?(ms|s|m|h))+\b`)
	number          = regexp.MustCompile(`^(([0-9]+(ms|s|m|h))+|0[xX][0-9a-fA-F_]+|0[bBoO][0-9_]+)($|-)`)
	leadingZero     = regexp.MustCompile(`^0[0-9]`)
	wordStart       = regexp.MustCompile(`\b\w`)
)

func (r *resolver) noteName(name string) {
	if !token.IsIdentifier(name) && identifier.pattern.MatchString(name) && !slices.Contains(r.odd, name) {
		r.odd = append(r.odd, name)
		slices.SortStableFunc(r.odd, func(a, b string) int { return len(b) - len(a) })
	}
}

// noteNames notes the names of a table that another resolver has read.
func (r *resolver) noteNames(t *model.Table) {
	names := slices.Concat(model.Names(t.Machines), model.Names(t.Messages))
	for _, e := range t.Enums {
		names = append(names, model.Names(e.Values)...)
	}
	for _, record := range t.Records {
		names = append(names, model.Names(record.Fields)...)
	}
	for _, msg := range t.Messages {
		names = append(names, model.Names(msg.Fields)...)
	}
	for _, m := range t.Machines {
		names = slices.Concat(names, model.Names(m.Parts), model.Names(m.States), model.Names(m.Timers), model.Names(m.Vars),
			model.Names(m.Questions), model.Names(m.Terms))
	}
	for _, name := range names {
		r.noteName(name)
	}
}

// parse reads an expression with Go's parser. Durations, names that Go would
// split and numbers that it would take for octal are hidden from it, and then put back.
func (r *resolver) parse(s span) ast.Expr {
	masked, end := []byte(s.text), 0
	for _, start := range wordStart.FindAllStringIndex(s.text, -1) {
		if start[0] < end {
			continue
		}
		rest := s.text[start[0]:]
		word := durationLiteral.FindString(rest)
		if i := slices.IndexFunc(r.odd, func(name string) bool {
			return strings.HasPrefix(rest, name) && !wordStart.MatchString(rest[len(name):min(len(name)+1, len(rest))])
		}); i >= 0 {
			word = r.odd[i]
		}
		end = start[0] + copy(masked[start[0]:], strings.Repeat("x", len(word)))
		if word == "" && leadingZero.MatchString(rest) {
			masked[start[0]] = '1'
		}
	}
	parsed, err := parser.ParseExprFrom(token.NewFileSet(), "", masked, parser.SkipObjectResolution)
	if err != nil {
		offset, problem := 0, err.Error()
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			offset, problem = list[0].Pos.Offset, list[0].Msg
		}
		r.Errs.Add(s.node.At(s.offset+offset), "cannot read %q: %s; write a Go expression, with ==, !=, &&, || and !", s.text, problem)
		return nil
	}
	ast.Inspect(parsed, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			n.Name = s.text[n.Pos()-1:][:len(n.Name)]
		case *ast.BasicLit:
			n.Value = s.text[n.Pos()-1:][:len(n.Value)]
		}
		return true
	})
	return parsed
}
