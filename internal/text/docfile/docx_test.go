package docfile

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.com/shall/internal/text/docfile/docxtest"
)

func run(text string) string { return "<w:r><w:t>" + text + "</w:t></w:r>" }

func para(props string, content ...string) string {
	return "<w:p><w:pPr>" + props + "</w:pPr>" + strings.Join(content, "") + "</w:p>"
}

func in(element, content string) string {
	return "<w:" + element + ">" + content + "</w:" + element + ">"
}

func fieldChar(kind string) string { return `<w:r><w:fldChar w:fldCharType="` + kind + `"/></w:r>` }

var wordCases = []struct{ name, body, accepted, original string }{
	{"runs and styles", docxtest.Body(sample), sampleOutline, sampleOutline},
	{"changed words", docxtest.Body("[-3-]{+2+}) shall st[-art-]{+op+} it."), "I|2)|shall stop it.", "I|3)|shall start it."},
	{"changed paragraphs", docxtest.Body("[-1) shall go;-]\n{+1) shall stay;+}\n2) shall rest."),
		"I|1)|shall stay;\nI|2)|shall rest.", "I|1)|shall go;\nI|2)|shall rest."},
	{"deleted mark", para("<w:rPr><w:del/></w:rPr>", run("Ring.")) + para("", run(" Stop.")), "P||Ring. Stop.", "P||Ring.\nP||Stop."},
	{"inserted mark", para("<w:rPr><w:ins/></w:rPr>", run("Ring.")) + para("", run(" Stop.")), "P||Ring.\nP||Stop.", "P||Ring. Stop."},
	{"move", para("<w:rPr><w:moveFrom/></w:rPr>", in("moveFrom", run("One."))) + para("", run("Two.")) + para("<w:rPr><w:moveTo/></w:rPr>", in("moveTo", run("One."))),
		"P||Two.\nP||One.", "P||One.\nP||Two."},
	{"change on a change", para("", run("A"), in("ins", in("del", "<w:r><w:delText>B</w:delText></w:r>")), run(".")), "P||A.", "P||A."},
	{"fields", para("", run("See "), fieldChar("begin"), "<w:r><w:instrText> REF x </w:instrText></w:r>", fieldChar("begin"), fieldChar("separate"), run("inner"), fieldChar("end"),
		fieldChar("separate"), run("7.1"), fieldChar("end"), `<w:fldSimple w:instr="SEQ">`+run(".")+"</w:fldSimple>"), "P||See 7.1.\nU|hidden text|inner", "P||See 7.1.\nU|hidden text|inner"},
	{"field never closed", para("", run("A."), fieldChar("begin")) + para("", run("B.")), "P||A.\nP||B.", "P||A.\nP||B."},
	{"wrappers", in("sdt", in("sdtContent", para("", in("hyperlink", run("in")), "<w:r><w:noBreakHyphen/><w:softHyphen/></w:r>", in("smartTag", run("progress"))))), "P||in-progress", "P||in-progress"},
	{"outside the flow", para(`<w:tabs><w:tab/></w:tabs>`, run("A"), in("r", in("drawing", in("txbxContent", para("", run("box"))))), "<w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r>"),
		"P||A\nA|text box|box\nU|hidden text|hidden", "P||A\nA|text box|box\nU|hidden text|hidden"},
	{"struck", para("", "<w:r><w:rPr><w:strike/></w:rPr><w:t>A</w:t></w:r>") + para("", `<w:r><w:rPr><w:strike w:val="0"/></w:rPr><w:t>B</w:t></w:r>`), "P||A|doubt\nP||B", "P||A|doubt\nP||B"},
	{"table", in("tbl", in("tr", in("tc", para("", run("7.2 Clauses affected"))))+in("tr", "<w:trPr><w:del/></w:trPr>"+in("tc", para("", run("gone"))))+in("tr", in("tc", para("", run("First change"))))),
		"C||7.2 Clauses affected\nFrom||First change", "C||7.2 Clauses affected\nC||gone\nFrom||First change"},
	{"contents", para(`<w:pStyle w:val="50"/>`, run("7.2 Paging 12")) + para(`<w:pStyle w:val="berschrift5"/>`, run("7.2 paging")), "H|7.2|paging", "H|7.2|paging"},
	{"changed style", para(`<w:pStyle w:val="a7"/><w:pPrChange><w:pPr/></w:pPrChange>`, run("Ring.")), "I||Ring.", "P||Ring."},
	{"line breaks", para("", run("1) shall"), "<w:r><w:br/></w:r>", run("ring;"), "<w:r><w:br/></w:r>", run("2) shall stop.")), "I|1)|shall ring;\nI|2)|shall stop.", "I|1)|shall ring;\nI|2)|shall stop."},
}

func TestWord(t *testing.T) {
	for _, c := range wordCases {
		for original, want := range map[bool]string{false: c.accepted, true: c.original} {
			if got := outline(t, docxtest.File(c.body), Options{Original: original}); got != want {
				t.Errorf("%s, original=%v:\n%s\nwant\n%s", c.name, original, got, want)
			}
		}
	}
}

func TestWordInUTF16(t *testing.T) {
	part, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + in("body", para("", run("Café."))))
	if err != nil {
		t.Fatal(err)
	}
	if got := outline(t, docxtest.Zip("word/document.xml", part), Options{}); got != "P||Café." {
		t.Errorf("got %s", got)
	}
}

func TestAutomaticNumbers(t *testing.T) {
	const numbering = `<w:numbering><w:abstractNum w:abstractNumId="3">
<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1)"/></w:lvl>
<w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="lowerRoman"/><w:lvlText w:val="%2)"/></w:lvl>
</w:abstractNum><w:num w:numId="8"><w:abstractNumId w:val="3"/></w:num></w:numbering>`
	var body string
	for _, level := range "01101" {
		body += para(`<w:numPr><w:ilvl w:val="`+string(level)+`"/><w:numId w:val="8"/></w:numPr>`, run("x;"))
	}
	if got := outline(t, docxtest.File(body, "word/numbering.xml", numbering), Options{}); got != "I|1)|x;\nI|i)|x;\nI|ii)|x;\nI|2)|x;\nI|i)|x;" {
		t.Errorf("got\n%s", got)
	}
}

func TestZip(t *testing.T) {
	word := string(docxtest.File(docxtest.Body(sample)))
	docs, err := Read("cr.zip", docxtest.Zip("readme.txt", "x", "__MACOSX/._a.docx", "x", "~$a.docx", "x", "a.docx", word, "b.DOCX", word), Options{})
	if err != nil || len(docs) != 2 || docs[0].Name != "cr.zip/a.docx" || len(docs[1].Paragraphs) != 7 {
		t.Errorf("got %+v, %v", docs, err)
	}
}

func TestWhatIsNotReadIsNamed(t *testing.T) {
	const ole = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
	word := docxtest.File(docxtest.Body(sample))
	var huge bytes.Buffer
	z := zip.NewWriter(&huge)
	if _, err := z.CreateRaw(&zip.FileHeader{Name: "word/document.xml", UncompressedSize64: MaxUnpacked + 1}); err != nil || z.Close() != nil {
		t.Fatal(err)
	}
	nested := word
	for range MaxArchives {
		nested = docxtest.Zip("in.zip", string(nested))
	}
	for _, c := range []struct{ name, data, want string }{
		{"a.docx", ole, "save it as .docx"},
		{"a.zip", string(docxtest.Zip("a.doc", ole, "readme.txt", "x")), "a.zip/a.doc: this is an old binary Word file"},
		{"a.txt", "%PDF-1.7\n", "pdftotext"},
		{"~$a.docx", "\x03Ann", "lock file"},
		{"a.docx", "\x03Ann" + strings.Repeat("\x00", 158), "lock file"},
		{"a.doc", `{\rtf1`, "RTF"},
		{"a.txt", "\n<!DOCTYPE html>", "HTML"},
		{"a.txt", "\ufeff \n", "empty"},
		{"a.png", "\x89PNG\x00", "not a text file"},
		{"a.docx", string(word[:len(word)/2]), "damaged or incomplete"},
		{"a.xlsx", string(docxtest.Zip("xl/workbook.xml", "")), "Excel"},
		{"a.zip", string(docxtest.Zip("a.vsd", "")), "only a.vsd"},
		{"a.zip", string(docxtest.Zip()), "no document"},
		{"a.docx", string(docxtest.Zip("word/document.xml", "<w:document><w:body>")), "cut short"},
		{"a.docx", string(docxtest.File(strings.Repeat("<w:sdt>", MaxDepth))), "limit of 256"},
		{"a.docx", huge.String(), "limit of 512 MiB"},
		{"a.zip", string(nested), "limit of 3"},
	} {
		if _, err := Read(c.name, []byte(c.data), Options{}); err == nil || !strings.HasPrefix(err.Error(), c.name) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

// FuzzWord mutates the XML, which mutating a zip file would hardly reach.
func FuzzWord(f *testing.F) {
	for _, c := range wordCases {
		f.Add(c.body, true)
		f.Add(c.body, false)
	}
	f.Fuzz(func(t *testing.T, xml string, original bool) {
		b := newBody(original)
		for _, v := range []visitor{b.styles, b.lists, b} {
			if walkXML(strings.NewReader(xml), v) != nil {
				return
			}
		}
		checkRead(t, []Document{{Paragraphs: assemble(b.lines)}}, nil)
	})
}

func FuzzArchive(f *testing.F) {
	word := docxtest.File(docxtest.Body("7.1 Void"))
	f.Add(word)
	f.Add(docxtest.Zip("a.docx", string(word)))
	f.Fuzz(func(t *testing.T, data []byte) {
		docs, err := Read("doc", data, Options{})
		checkRead(t, docs, err)
	})
}
