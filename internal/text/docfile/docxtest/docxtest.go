// Package docxtest makes Word and zip files for tests.
package docxtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strings"
	"time"
)

// Styles are those of a German Word, whose IDs say nothing in English.
const Styles = `<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults><w:pPrDefault><w:pPr><w:spacing w:after="180"/></w:pPr></w:pPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:styleId="berschrift5"><w:name w:val="heading 5"/><w:rPr><w:b/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="50"><w:name w:val="toc 5"/></w:style>
<w:style w:type="paragraph" w:styleId="B10"><w:name w:val="B1"/><w:pPr><w:ind w:left="568" w:hanging="284"/></w:pPr></w:style>
<w:style w:type="paragraph" w:styleId="B20"><w:name w:val="B2"/><w:pPr><w:ind w:left="851" w:hanging="284"/></w:pPr></w:style>
<w:style w:type="paragraph" w:styleId="a7"><w:name w:val="My list"/><w:basedOn w:val="B20"/></w:style>
<w:style w:type="character" w:styleId="Gone"><w:name w:val="Gone"/><w:rPr><w:strike/></w:rPr></w:style>
<w:style w:type="character" w:styleId="Withdrawn"><w:name w:val="Withdrawn"/><w:basedOn w:val="Gone"/></w:style>
<w:style w:type="character" w:styleId="Unseen"><w:name w:val="Unseen"/><w:rPr><w:vanish/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Draft"><w:name w:val="Draft"/><w:rPr><w:vanish/></w:rPr></w:style>
</w:styles>`

// These parts are what Word needs to open a file.
const (
	contentTypes = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
<Override PartName="/word/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.styles+xml"/>
</Types>`
	relationship = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/>
</Relationships>`
)

// Zip packs files, given as name, content, name, content.
func Zip(files ...string) []byte {
	var buf bytes.Buffer
	z := zip.NewWriter(&buf)
	for i := 0; i < len(files); i += 2 {
		w, err := z.CreateHeader(&zip.FileHeader{Name: files[i], Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err == nil {
			_, err = w.Write([]byte(files[i+1]))
		}
		if err != nil {
			panic(err)
		}
	}
	if err := z.Close(); err != nil {
		panic(err)
	}
	return buf.Bytes()
}

// File makes a .docx from the XML of its body and any further parts.
func File(body string, parts ...string) []byte {
	main := `<?xml version="1.0" encoding="UTF-8"?><w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>` + body + `</w:body></w:document>`
	return Zip(append([]string{
		"[Content_Types].xml", contentTypes, "_rels/.rels", fmt.Sprintf(relationship, "officeDocument", "word/document.xml"),
		"word/_rels/document.xml.rels", fmt.Sprintf(relationship, "styles", "styles.xml"), "word/document.xml", main, "word/styles.xml", Styles,
	}, parts...)...)
}

// Form makes a table of two columns, as on the cover of a CR, from label, value,
// label, value.
func Form(cells ...string) string {
	var b strings.Builder
	b.WriteString(`<w:tbl><w:tblPr/><w:tblGrid><w:gridCol w:w="2400"/><w:gridCol w:w="6600"/></w:tblGrid>`)
	for i := 0; i < len(cells); i += 2 {
		b.WriteString("<w:tr><w:tc><w:p>" + runs("t", cells[i]) + "</w:p></w:tc><w:tc><w:p>" + runs("t", cells[i+1]) + "</w:p></w:tc></w:tr>")
	}
	return b.String() + "</w:tbl>"
}

var (
	change  = regexp.MustCompile(`\[-(.*?)-\]|\{\+(.*?)\+\}`)
	heading = regexp.MustCompile(`^(?:\[-|\{\+)?\d+\.\S+ `)
	outer   = regexp.MustCompile(`^(?:\[-|\{\+)?\d\S*\) `)
	inner   = regexp.MustCompile(`^(?:\[-|\{\+)?[a-z]+\) `)
)

// Body makes a paragraph of each line of text, styled as 3GPP would. [-this-]
// is a tracked deletion and {+this+} an insertion; one that covers a whole line
// takes the paragraph mark with it. Words are split over runs, as Word does.
func Body(text string) string {
	var b strings.Builder
	tracked := func(element, content string) string {
		return fmt.Sprintf(`<w:%s w:id="%d" w:author="shall">%s</w:%[1]s>`, element, b.Len(), content)
	}
	for line := range strings.SplitSeq(text, "\n") {
		b.WriteString("<w:p><w:pPr>")
		for id, pattern := range map[string]*regexp.Regexp{"berschrift5": heading, "B10": outer, "B20": inner} {
			if pattern.MatchString(line) {
				b.WriteString(`<w:pStyle w:val="` + id + `"/>`)
				line = strings.Replace(line, " ", "\t", 1)
				break
			}
		}
		if line != "" && change.FindString(line) == line {
			b.WriteString("<w:rPr>" + tracked(map[byte]string{'[': "del", '{': "ins"}[line[0]], "") + "</w:rPr>")
		}
		b.WriteString("</w:pPr>")
		at := 0
		for _, m := range change.FindAllStringSubmatchIndex(line, -1) {
			b.WriteString(runs("t", line[at:m[0]]))
			if at = m[1]; m[2] >= 0 {
				b.WriteString(tracked("del", runs("delText", line[m[2]:m[3]])))
			} else {
				b.WriteString(tracked("ins", runs("t", line[m[4]:m[5]])))
			}
		}
		b.WriteString(runs("t", line[at:]) + "</w:p>")
	}
	return b.String()
}

func runs(element, text string) string {
	var b strings.Builder
	open, end := "<w:"+element+` xml:space="preserve">`, "</w:"+element+">"
	for rest := []rune(text); len(rest) > 0; {
		n := min(len(rest), 23)
		b.WriteString("<w:r>" + open + strings.ReplaceAll(html.EscapeString(string(rest[:n])), "\t", end+"<w:tab/>"+open) + end + "</w:r>")
		rest = rest[n:]
	}
	return b.String()
}

// Table makes a table of rows whose cells are parted by "|". Tracked changes are
// written as for Body.
func Table(rows ...string) string {
	var b strings.Builder
	for _, row := range rows {
		b.WriteString("<w:tr>")
		for cell := range strings.SplitSeq(row, "|") {
			b.WriteString("<w:tc>" + strings.ReplaceAll(Body(cell), `<w:pStyle w:val="berschrift5"/>`, "") + "</w:tc>")
		}
		b.WriteString("</w:tr>")
	}
	return "<w:tbl>" + b.String() + "</w:tbl>"
}
