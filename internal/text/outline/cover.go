package outline

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
)

// CoverLength counts what precedes a CR's first change, which often quotes the
// text as it was. A first marker that does not say that it is the first counts
// as such only when no numbered procedure comes before it.
func CoverLength(paragraphs []docfile.Paragraph) int {
	numbered, procedures := false, false
	for i, p := range paragraphs {
		switch {
		case p.Kind == docfile.ChangeFrom, p.Kind == docfile.ChangeNext && !procedures:
			return i
		case p.Kind > docfile.ChangeFrom:
			return 0
		case p.Kind == docfile.Heading:
			numbered = strings.Contains(p.Label, ".")
			procedures = procedures || numbered && void.MatchString(p.Text)
		case numbered && !procedures && p.Kind == docfile.Body && opens(p.Text):
			procedures = true
		}
	}
	return 0
}

var looksLikeStep = regexp.MustCompile(`^(?:\S{1,4}[.)] )?(?:shall|should|may|must|if) `)

// isProcedural reports whether p reads as an opening sentence or a step.
func isProcedural(p docfile.Paragraph) bool {
	return p.Kind != docfile.Note && docfile.HasModal(p.Text) && (p.Kind == docfile.Item || looksLikeStep.MatchString(p.Text)) || opens(p.Text)
}

// PassedOver names what Parse leaves out of a document and could hold a step.
func PassedOver(doc docfile.Document) []Remark {
	var remarks []Remark
	if len(doc.Beside) > 0 {
		remarks = append(remarks, Remark{0, "passed over what lies beside it in the archive: " + Shorten(strings.Join(doc.Beside, ", "))})
	}
	n := CoverLength(doc.Paragraphs)
	if i := slices.IndexFunc(doc.Paragraphs[:n], isProcedural); i >= 0 {
		p := doc.Paragraphs[i]
		remarks = append(remarks, Remark{p.Line, fmt.Sprintf("passed over all before the first change, where %q reads as a procedure", Shorten(p.Text))})
	}
	after := false
	for _, p := range doc.Paragraphs[n:] {
		switch {
		case p.Kind == docfile.Heading || p.Kind >= docfile.ChangeFrom:
			after = p.Kind == docfile.ChangeEnd
		case p.Label == "page header":
			remarks = append(remarks, Remark{0, fmt.Sprintf("passed over a page header or footer, %q", Shorten(p.Text))})
		case after && (docfile.HasModal(p.Text) || p.Kind == docfile.Figure):
			remarks = append(remarks, Remark{p.Line, fmt.Sprintf("passed over %q, which comes after the end of a change", Shorten(p.Text))})
		}
	}
	return remarks
}
