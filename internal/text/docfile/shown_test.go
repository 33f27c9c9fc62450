package docfile

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"example.com/shall/internal/text/docfile/docxtest"
)

func formatted(props, text string) string {
	return "<w:r><w:rPr>" + props + "</w:rPr><w:t>" + text + "</w:t></w:r>"
}

func cell(content ...string) string { return in("tc", strings.Join(content, "")) }

func TestTextIsAsWordShowsIt(t *testing.T) {
	const raised, lowered = `<w:vertAlign w:val="superscript"/>`, `<w:vertAlign w:val="subscript"/>`
	heading := para(`<w:pStyle w:val="berschrift5"/>`, run("7.2 Paging"))
	for _, c := range []struct{ name, body, want string }{
		{"power", para("", run("2"), formatted(raised, "1"), formatted(raised, "6")), "P||2^16|doubt"},
		{"power by position", para("", run("2"), formatted(`<w:position w:val="6"/>`, "4")), "P||2^4|doubt"},
		{"power in Unicode", para("", run("2⁴ or 1½")), "P||2^4 or 1 1⁄2"},
		{"ordinal and index", para("", run("3"), formatted(raised, "rd"), run(" T"), formatted(lowered, "1")), "P||3rd T1"},
		{"base", para("", run("10"), formatted(lowered, "2")), "P||10_2|doubt"},
		{"formula", para("", run("X="), "<m:oMath><m:f><m:num>"+run("1")+"</m:num><m:den>"+run("2")+"</m:den></m:f></m:oMath>"), "P||X=(1)/(2)|doubt"},
		{"symbols", para("", run("a"), `<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>`, formatted(`<w:rFonts w:ascii="Symbol"/>`, "£2")), "P||a≥≤2"},
		{"unknown symbol", para("", `<w:r><w:sym w:font="Wingdings" w:char="F0FB"/></w:r>`), "P||\ufffd|doubt"},
		{"drawn field", para("", fieldChar("begin"), "<w:r><w:instrText>EQ x</w:instrText></w:r>", fieldChar("end")), "P||{EQ x}|doubt"},
		{"capitals", para("", formatted("<w:caps/>", "t1")), "P||T1"},
		{"struck by a style's parent", para("", formatted(`<w:rStyle w:val="Withdrawn"/>`, "A")), "P||A|doubt"},
		{"struck style undone", para("", formatted(`<w:rStyle w:val="Withdrawn"/><w:strike w:val="0"/>`, "A")), "P||A"},
		{"hidden by the paragraph's style", para(`<w:pStyle w:val="Draft"/>`, run("A")), "U|hidden text|A"},
		{"hidden twice is shown", para(`<w:pStyle w:val="Draft"/>`, formatted(`<w:rStyle w:val="Unseen"/>`, "A")), "P||A"},
		{"step styled as contents", para(`<w:pStyle w:val="50"/>`, run("1) shall ring 2")), "I|1)|shall ring 2"},
		{"object among words", para("", run("Wait "), in("r", in("object", `<o:OLEObject ProgID="Equation.3"/>`))), "P||Wait|doubt\nFig||[object: Equation.3]|doubt"},
		{"clause in a cell", in("tbl", in("tr", cell(para("", run("New")))+cell(heading, para("", run("1) shall ring."))))), "C||New\nH|7.2|Paging\nI|1)|shall ring."},
		{"clause quoted on a cover", in("tbl", in("tr", cell(para("", run("Reason for change:")))+cell(heading))), "C||Reason for change:\nC||7.2 Paging"},
		{"lost dots", docxtest.Body("3 shall ring;\nii shall stop;\nA. shall go;\n4.shall rest."), "I|3|shall ring;\nI|ii|shall stop;\nI|A.|shall go;\nI|4.|shall rest."},
	} {
		if got := outline(t, docxtest.File(c.body), Options{}); got != c.want {
			t.Errorf("%s:\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

func TestListsCountAsInWord(t *testing.T) {
	const numbering = `<w:numbering><w:abstractNum w:abstractNumId="0"><w:styleLink w:val="Steps"/>
<w:lvl w:ilvl="0"><w:start w:val="3"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1)"/></w:lvl></w:abstractNum>
<w:abstractNum w:abstractNumId="1"><w:numStyleLink w:val="Steps"/></w:abstractNum>
<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="0"/></w:num>
<w:num w:numId="3"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>
<w:num w:numId="4"><w:abstractNumId w:val="1"/></w:num>
<w:num w:numId="5"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:lvl><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="%1)"/></w:lvl></w:lvlOverride></w:num>
</w:numbering>`
	item := func(id, content string) string { return para(`<w:numPr><w:numId w:val="`+id+`"/></w:numPr>`, content) }
	x := run("x;")
	body := item("1", x) + item("2", x) + item("1", "") + item("2", x) + item("3", x) + item("3", x) + item("4", x) + item("5", x)
	got := strings.NewReplacer("I|", "", "|x;", "", "\n", " ").Replace(outline(t, docxtest.File(body, "word/numbering.xml", numbering), Options{}))
	if want := "3) 4) 6) 1) 2) 3) d)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTableKeepsItsGrid(t *testing.T) {
	body := in("tbl", in("tr", cell(`<w:tcPr><w:gridSpan w:val="2"/></w:tcPr>`, para("", run("a")), para("", run("b")))+cell(para("")))+
		in("tr", "<w:trPr><w:del/></w:trPr>"+cell(para("", run("gone"))))+
		in("tr", `<w:trPr><w:gridBefore w:val="1"/></w:trPr>`+cell("<w:tcPr><w:vMerge/></w:tcPr>", para(""))+cell(para("", run("c")))))
	docs, err := Read("doc", docxtest.File(body), Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := []Row{{{0, 2, false, []string{"a", "b"}}, {2, 1, false, nil}}, {{1, 1, true, nil}, {2, 1, false, []string{"c"}}}}
	if last := docs[0].Paragraphs[2]; !reflect.DeepEqual(last.Table.Rows, want) || last.Row != 1 {
		t.Errorf("row %d of %v", last.Row, last.Table.Rows)
	}
}

func TestCover(t *testing.T) {
	form := docxtest.Form("CHANGE REQUEST", "", "99.100", "CR", "0042", "rev", "Current version:", "18.4.0", "Title:", "Louder", "Clauses affected:", "7.2.1, 7.2.9 (new), B.1")
	for data, want := range map[string]Cover{
		string(docxtest.File(form)):                             {"99.100", "18.4.0", true, "0042", "Louder", []string{"7.2.1", "7.2.9", "B.1"}},
		"3GPP TS 99.100 V18.4.0 (2031-09)\n1 Scope\nAll of it.": {Spec: "99.100", Version: "18.4.0"},
		"1 Scope\nSee 3GPP TS 99.200 v1.0.0.":                   {},
		"See TS 99.200 v1.0.0.\nAgree these changes to 3GPP TS 99.100 v0.1.0.\n* * * First Change * * *\n7.1 Void": {Spec: "99.100", Version: "0.1.0", Change: true},
	} {
		if docs, err := Read("doc", []byte(data), Options{}); err != nil || !reflect.DeepEqual(docs[0].Cover, want) {
			t.Errorf("got %+v, %v; want %+v", docs[0].Cover, err, want)
		}
	}
}

func TestAttachmentDoesNotHideTheDocument(t *testing.T) {
	docs, err := Read("cr.zip", docxtest.Zip("a.docx", string(docxtest.File(docxtest.Body(sample))), "b.zip", string(docxtest.Zip("b.xsd", "x"))), Options{})
	if err != nil || len(docs) != 1 || fmt.Sprint(docs[0].Beside) != "[b.zip]" {
		t.Errorf("got %+v, %v", docs, err)
	}
}

// recorder writes down what a scanner finds.
type recorder struct{ strings.Builder }

func (r *recorder) start(path []string, a attributes) {
	fmt.Fprintf(r, "<%s %s>", up(path, 0), a.get("val"))
}
func (r *recorder) end([]string)                  { r.WriteString("</>") }
func (r *recorder) chars(_ []string, text []byte) { r.WriteString(unescape(text)) }

func TestScannerAgreesWithEncodingXML(t *testing.T) {
	long := strings.Repeat("word &amp; ", 9000)
	for _, text := range []string{
		`<?xml version="1.0"?><a x='val="1"' w:val = 'a>b'><!-- <b> -> --><w:c w:val="&lt;&#x41;"/>1 &gt; 0<![CDATA[<d>&amp;]]></a >`,
		"<a\n\tval=\"" + long + "\">" + long + "</a>",
		docxtest.Styles, docxtest.Body(sample),
	} {
		var got, want recorder
		if err := walkXML(strings.NewReader(text), &got); err != nil {
			t.Fatal(err)
		}
		dec := xml.NewDecoder(strings.NewReader(text))
		for tok, err := dec.Token(); err == nil; tok, err = dec.Token() {
			switch tok := tok.(type) {
			case xml.StartElement:
				val := ""
				for _, a := range tok.Attr {
					if a.Name.Local == "val" {
						val = a.Value
					}
				}
				fmt.Fprintf(&want, "<%s %s>", tok.Name.Local, val)
			case xml.EndElement:
				want.end(nil)
			case xml.CharData:
				want.Write(tok)
			}
		}
		if got.String() != want.String() {
			t.Errorf("got  %.200s\nwant %.200s", got.String(), want.String())
		}
	}
}

func BenchmarkWord(b *testing.B) {
	for _, clauses := range []int{500, 5000} {
		data := docxtest.File(strings.Repeat(docxtest.Body(sample), clauses))
		b.Run(fmt.Sprint(clauses, "-clauses"), func(b *testing.B) {
			for b.Loop() {
				if _, err := Read("doc", data, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
