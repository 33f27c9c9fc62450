package docfile

import (
	"regexp"
	"strings"
)

// Cover is what a document says of itself. A field is empty if it does not say.
type Cover struct {
	// Spec and Version, as "24.379" and "18.5.0", are a specification's own, or
	// those that a change is written against.
	Spec, Version string
	// Change is set for a CR or a pCR.
	Change bool
	// Number, Title and Affected are from a CR's form.
	Number, Title string
	Affected      []string // clause numbers
}

// String gives "TS 24.379 V18.5.0", or as much of it as is known.
func (c Cover) String() string {
	var parts []string
	if c.Spec != "" {
		parts = append(parts, "TS "+c.Spec)
	}
	if c.Version != "" {
		parts = append(parts, "V"+c.Version)
	}
	return strings.Join(parts, " ")
}

const (
	specNumber  = `(\d\d\.\d{3}(?:-\d+)?)`
	specVersion = `(\d{1,2}\.\d{1,2}\.\d{1,2})`
	specAndMore = `(?:3GPP )?(?:T[SR] ?)?` + specNumber + `(?:,? \(?(?:v|version|ver\.?)? ?` + specVersion + `)?`
)

var (
	formLabel   = regexp.MustCompile(`(?i)^(?:(?:reason for change|summary of change|consequences if not approved|clauses affected|current version) ?:|(?:pseudo[- ])?change request)$`)
	titlePage   = regexp.MustCompile(`^\|?3GPP T[SR] ` + specNumber + ` (?:V ?|version )` + specVersion)
	formSpec    = regexp.MustCompile(`(?:^| )` + specNumber + ` CR (?:(\S+) )?rev\b`)
	formVersion = regexp.MustCompile(`(?i)current version ?: v?` + specVersion)
	proposal    = regexp.MustCompile(`(?i)(?:\bspec(?:ification)? ?: |\bchanges? (?:to|in|for|into) (?:the )?)` + specAndMore)
	citedClause = regexp.MustCompile(`\b(?:\d{1,2}[A-Z]?|[A-Z])(?:\.` + numberPart + `)+\b`)
)

// coverLines is how far into a document its cover is looked for.
const coverLines = 400

func coverOf(lines []line) Cover {
	var c Cover
	var front []string
	for i, l := range lines[:min(len(lines), coverLines)] {
		if kind, ok := markerKind(l.text); ok {
			c.Change = c.Change || kind != ChangeEnd || i > 0
			break
		}
		c.Change = c.Change || formLabel.MatchString(l.text)
		front = append(front, l.text)
	}
	for i, text := range front {
		label, value, _ := strings.Cut(text, ":")
		if value = strings.TrimSpace(value); value == "" && i+1 < len(front) && !strings.HasSuffix(front[i+1], ":") {
			value = front[i+1]
		}
		switch m := titlePage.FindStringSubmatch(text); {
		case m != nil && c.Spec == "" && i < 20:
			c.Spec, c.Version = m[1], m[2]
		case c.Change && label == "Title" && c.Title == "":
			c.Title = value
		case c.Change && strings.EqualFold(label, "Clauses affected"):
			c.Affected = citedClause.FindAllString(value, -1)
		}
	}
	if !c.Change {
		return c
	}
	all := strings.Join(front, " ")
	if m := formSpec.FindStringSubmatch(all); m != nil {
		c.Spec, c.Number = m[1], m[2]
	}
	if m := formVersion.FindStringSubmatch(all); m != nil {
		c.Version = m[1]
	}
	for _, m := range proposal.FindAllStringSubmatch(all, -1) {
		if c.Spec == "" || c.Spec == m[1] && c.Version == "" {
			c.Spec, c.Version = m[1], m[2]
		}
	}
	return c
}
