package wordpattern

import (
	"errors"
	"fmt"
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
