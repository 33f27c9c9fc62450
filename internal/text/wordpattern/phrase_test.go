package wordpattern

import (
	"slices"
	"strings"
	"testing"
)

func TestSplitIgnoresOnlyWhatCannotMatter(t *testing.T) {
	s := NewSynonyms([][]string{{"floor control", "transmission control", "TC"}})
	for text, want := range map[string]string{
		"Shall re-start THE timer, an a.b":      "shall restart timer a.b",
		`enter the "R1: At rest" state;`:        "enter r1 : at rest state ;",
		"stop Transmission Control and the TC.": "stop floor control and floor control .",
		"user's plan A (not B)":                 "user's plan a (not b)",
	} {
		if got := s.Split(text).Key(); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
	if got := s.Split("now stop the TC.")[1:4].Text(); got != "stop the TC" {
		t.Errorf("the words as written are %q", got)
	}
}

func TestExpand(t *testing.T) {
	forms, err := Expand("a[b|c](d|e[f])")
	if want := "abd abef abe acd acef ace ad aef ae"; err != nil || strings.Join(forms, " ") != want {
		t.Errorf("got %q, %v", forms, err)
	}
	for phrase, want := range map[string]string{"a [b": `lacks a "]"`, "a) b": "nothing opens", "(a]": `lacks a ")"`, strings.Repeat("[a]", 11): "limit of 1024"} {
		if _, err := Expand(phrase); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", phrase, err, want)
		}
	}
}

func TestPatternYieldsEveryDivision(t *testing.T) {
	var got []string
	for p := range Must("set * to *").Matches(Synonyms{}.Split("set time to live to zero")) {
		got = append(got, p[0].Key()+"="+p[1].Key())
	}
	if want := []string{"time=live to zero", "time to live=zero"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if Must("set * to *").Is(Synonyms{}.Split("set to zero")) {
		t.Error("a star matched no words")
	}
}
