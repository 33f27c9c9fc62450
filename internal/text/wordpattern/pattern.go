package wordpattern

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// MaxForms is the limit on the wordings that one phrase stands for.
const MaxForms = 1024

// Expand returns the wordings of a phrase, in which [this] is optional and
// (this|that) is a choice. Brackets nest, and [this|that] is an optional choice.
func Expand(phrase string) ([]string, error) {
	if len(phrase) > 1000 {
		return nil, errors.New("it is longer than the limit of 1000 characters")
	}
	forms, rest, err := choice(phrase)
	if err == nil && rest != "" {
		err = fmt.Errorf("nothing opens its %q", rest[:1])
	}
	return forms, err
}

// choice reads up to a closing bracket or the end.
func choice(s string) (all []string, rest string, err error) {
	forms := []string{""}
	for {
		end := strings.IndexAny(s+")", "[]()|")
		for i := range forms {
			forms[i] += s[:end]
		}
		if s = s[end:]; s == "" || s[0] == ')' || s[0] == ']' {
			return append(all, forms...), s, nil
		}
		if s[0] == '|' {
			all, forms, s = append(all, forms...), []string{""}, s[1:]
			continue
		}
		closing := map[byte]string{'[': "]", '(': ")"}[s[0]]
		inner, after, err := choice(s[1:])
		if err != nil {
			return nil, "", err
		}
		var closed bool
		if s, closed = strings.CutPrefix(after, closing); !closed {
			return nil, "", fmt.Errorf("it lacks a %q", closing)
		}
		if closing == "]" {
			inner = append(inner, "")
		}
		if len(all)+len(forms)*len(inner) > MaxForms {
			return nil, "", fmt.Errorf("it stands for more than the limit of %d wordings", MaxForms)
		}
		var longer []string
		for _, f := range forms {
			for _, in := range inner {
				longer = append(longer, f+in)
			}
		}
		forms = longer
	}
}

// Pattern is a phrase in which each * stands for one word or more.
type Pattern struct{ forms [][]string }

// Must makes a Pattern of a phrase that is known to be well formed. Its words
// are keys: lower case, with no articles or hyphens.
func Must(phrase string) Pattern {
	forms, err := Expand(phrase)
	if err != nil {
		panic(fmt.Sprintf("phrase %q: %v", phrase, err))
	}
	var p Pattern
	for _, f := range forms {
		p.forms = append(p.forms, strings.Fields(f))
	}
	slices.SortStableFunc(p.forms, func(a, b []string) int { return len(b) - len(a) })
	return p
}

// Matches yields what the stars stand for, for each way in which the pattern
// covers all of ws. The slice is reused.
func (p Pattern) Matches(ws Words) iter.Seq[[]Words] {
	return func(yield func([]Words) bool) {
		for _, form := range p.forms {
			if !match(form, ws, nil, yield) {
				return
			}
		}
	}
}

// match returns false once yield has.
func match(form []string, ws Words, parts []Words, yield func([]Words) bool) bool {
	for len(form) > 0 && form[0] != "*" {
		if len(ws) == 0 || ws[0].Key != form[0] {
			return true
		}
		form, ws = form[1:], ws[1:]
	}
	switch {
	case len(form) == 0:
		return len(ws) > 0 || yield(parts)
	case len(form) == 1:
		return len(ws) == 0 || yield(append(parts, ws))
	}
	for n := 1; n < len(ws); n++ {
		if (form[1] == "*" || form[1] == ws[n].Key) && !match(form[1:], ws[n:], append(parts, ws[:n]), yield) {
			return false
		}
	}
	return true
}

// Is reports whether the pattern covers all of ws.
func (p Pattern) Is(ws Words) bool {
	for range p.Matches(ws) {
		return true
	}
	return false
}

// Cut removes from the start of ws the longest form of a pattern without stars.
func (p Pattern) Cut(ws Words) (rest Words, found bool) {
	for _, form := range p.forms {
		if len(form) <= len(ws) && equal(form, ws[:len(form)]) {
			return ws[len(form):], true
		}
	}
	return ws, false
}

// CutEnd is Cut for the end of ws.
func (p Pattern) CutEnd(ws Words) (rest Words, found bool) {
	for _, form := range p.forms {
		if n := len(ws) - len(form); n >= 0 && equal(form, ws[n:]) {
			return ws[:n], true
		}
	}
	return ws, false
}

func equal(form []string, ws Words) bool {
	return slices.EqualFunc(form, ws, func(key string, w Word) bool { return key == w.Key })
}
