package outline

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
)

// A wrapper puts text somewhere that Word allows, at the place of its %s. Plain
// ones leave a step a step; after any other it must be in doubt or be named.
type wrapper struct {
	xml   string
	plain bool
}

var (
	lookWrappers = []wrapper{
		{"", true}, {"<w:b/>", true}, {`<w:strike w:val="0"/>`, true},
		{"<w:strike/>", false}, {"<w:dstrike/>", false}, {`<w:rStyle w:val="Withdrawn"/>`, false}, {"<w:vanish/>", false},
		{`<w:rStyle w:val="Unseen"/>`, false}, {`<w:vertAlign w:val="superscript"/>`, false},
	}
	runWrappers = []wrapper{
		{"%s", true}, {"<w:ins>%s</w:ins>", true}, {"<w:moveTo>%s</w:moveTo>", true}, {"<w:hyperlink>%s</w:hyperlink>", true},
		{"<w:sdt><w:sdtPr/><w:sdtContent>%s</w:sdtContent></w:sdt>", true}, {"<w:customXml>%s</w:customXml>", true},
		{`<w:fldSimple w:instr="REF a">%s</w:fldSimple>`, true}, {"<w:unheardOf>%s</w:unheardOf>", true},
		{`<w:r><w:fldChar w:fldCharType="begin"/><w:instrText>REF a</w:instrText><w:fldChar w:fldCharType="separate"/></w:r>%s<w:r><w:fldChar w:fldCharType="end"/></w:r>`, true},
		{"<m:oMath>%s</m:oMath>", false},
	}
	blockWrappers = []wrapper{
		{"%s", true}, {"%s", true}, {"<w:sdt><w:sdtContent>%s</w:sdtContent></w:sdt>", true},
		{"<w:tbl><w:tr><w:tc>%s</w:tc></w:tr></w:tbl>", true},
		{"<w:tbl><w:tr><w:tc><w:p/></w:tc><w:tc>%s</w:tc></w:tr></w:tbl>", false},
		{"<w:p><w:r><w:pict><v:shape><v:textbox><w:txbxContent>%s</w:txbxContent></v:textbox></v:shape></w:pict></w:r></w:p>", false},
		{"<w:p><w:r><mc:AlternateContent><mc:Choice><w:drawing><wp:anchor><w:txbxContent>%s</w:txbxContent></wp:anchor></w:drawing></mc:Choice><mc:Fallback/></mc:AlternateContent></w:r></w:p>", false},
	}
)

func TestNoStepIsLostInSilence(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	for round := range 600 {
		var body, notes strings.Builder
		plain := map[string]bool{}
		for n := range 1 + random.IntN(5) {
			word := fmt.Sprintf("bell%dx", n)
			plain[word] = true
			pick := func(from []wrapper) string {
				w := from[random.IntN(len(from))*random.IntN(2)]
				plain[word] = plain[word] && w.plain
				return w.xml
			}
			step := fmt.Sprintf("<w:r><w:rPr>%s</w:rPr><w:t>%d) shall sound %s;</w:t></w:r>", pick(lookWrappers), n+1, word)
			step = `<w:p><w:pPr><w:pStyle w:val="B10"/></w:pPr>` + fmt.Sprintf(pick(runWrappers), fmt.Sprintf(pick(runWrappers), step)) + "</w:p>"
			if step = fmt.Sprintf(pick(blockWrappers), fmt.Sprintf(pick(blockWrappers), step)); random.IntN(10) == 0 {
				fmt.Fprintf(&notes, `<w:footnote w:id="%d">%s</w:footnote>`, n, step)
				step, plain[word] = fmt.Sprintf(`<w:p><w:r><w:footnoteReference w:id="%d"/></w:r></w:p>`, n), false
			}
			body.WriteString(step)
		}
		file := docxtest.File(docxtest.Body("* * * First Change * * *\n"+head)+body.String(), "word/footnotes.xml", "<w:footnotes>"+notes.String()+"</w:footnotes>")
		docs, err := docfile.Read("doc", file, docfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := Parse(docs[0].Paragraphs)[0]
		read, named := "", fmt.Sprint(c.Stray, c.Remarks)
		var walk func([]Step)
		walk = func(steps []Step) {
			for _, s := range steps {
				if walk(s.Steps); s.Doubt == "" {
					read += s.Text
				} else {
					named += s.Text
				}
			}
		}
		walk(c.Procedures[0].Steps)
		for word, plain := range plain {
			if strings.Contains(read, word) != plain || !plain && !strings.Contains(named, word) {
				t.Fatalf("round %d: %s (plain %v) is read in %q and named in %q\n%s", round, word, plain, read, named, body.String())
			}
		}
	}
}

func TestWhatIsPassedOverIsNamed(t *testing.T) {
	const picture = `<w:p><w:r><w:drawing><a:blip r:embed="x"/></w:drawing></w:r></w:p>`
	clause := docxtest.Body("* * * First Change * * *\n" + head + "1) shall ring.")
	for body, want := range map[string]string{
		docxtest.Form("Reason for change:", "2) shall flash.") + clause:              "before the first change",
		clause + docxtest.Body("* * * End of Changes * * *\nThe pager shall flash."): "after the end of a change",
		clause + picture: "may hold a step",
		clause + picture + docxtest.Body("Figure 7.1-1: Bells"): "passed over [picture]",
		clause + `<w:altChunk r:id="x"/>`:                       "an embedded file holds text",
	} {
		docs, err := docfile.Read("doc", docxtest.File(body), docfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := Parse(docs[0].Paragraphs)[0]
		if got := fmt.Sprint(PassedOver(docs[0]), c.Stray, c.Remarks); !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}
}
