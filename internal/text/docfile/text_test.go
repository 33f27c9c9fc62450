package docfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// outline writes a paragraph to a line, as kind, label and text.
func outline(t testing.TB, data []byte, opts Options) string {
	t.Helper()
	docs, err := Read("doc", data, opts)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, p := range docs[0].Paragraphs {
		kind := [...]string{"P", "H", "I", "N", "F", "C", "L", "Fig", "A", "U", "From", "Next", "End"}[p.Kind]
		s := fmt.Sprintf("%s|%s|%s", kind, p.Label, p.Text)
		if p.Doubt != "" {
			s += "|doubt"
		}
		lines = append(lines, s)
	}
	return strings.Join(lines, "\n")
}

const sample = `7.2.4.1 Handling a PAGE REQUEST message that arrives while the pager is at rest

When in the "R1: at rest" state, upon receiving a PAGE REQUEST message, the pager:

1) shall build a high-priority reply as specified in clause 7.9.1. In the reply, the pager:

a) shall name the sender (see step 2) as described in 3GPP TS 99.123 [4]; and

NOTE 1: The sender can be far away. It may not hear the reply.

2) shall enter the "R2: paged" state.

7.2.4.2 Void
`

const sampleOutline = `H|7.2.4.1|Handling a PAGE REQUEST message that arrives while the pager is at rest
P||When in the "R1: at rest" state, upon receiving a PAGE REQUEST message, the pager:
I|1)|shall build a high-priority reply as specified in clause 7.9.1. In the reply, the pager:
I|a)|shall name the sender (see step 2) as described in 3GPP TS 99.123 [4]; and
N|NOTE 1:|The sender can be far away. It may not hear the reply.
I|2)|shall enter the "R2: paged" state.
H|7.2.4.2|Void`

func wrap(text string, width int) string {
	var b strings.Builder
	for line := range strings.SplitSeq(text, "\n") {
		column := 0
		for _, word := range strings.Fields(line) {
			if column > 0 && column+len(word) >= width {
				b.WriteString("\n    ")
				column = 0
			}
			b.WriteString(word + " ")
			column += len(word) + 1
		}
		b.WriteString("\n")
	}
	return b.String()
}

func TestLayoutsOfOneTextReadAlike(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sample) }
	typeset := swap(` "`, " “", `" `, "” ", "clause ", "clause\u00a0")
	encode := func(e encoding.Encoding) string {
		s, err := e.NewEncoder().String(typeset)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	const header = "\n\n   3GPP\n\fRelease 18      212      3GPP TS 99.100 V18.4.0 (2031-09)\n\n"
	forms := map[string]string{
		"plain":           sample,
		"no empty lines":  swap("\n\n", "\n"),
		"CRLF":            swap("\n", "\r\n"),
		"CR":              swap("\n", "\r"),
		"tabs":            swap("\n1) ", "\n\t1)\t", "4.1 ", "4.1\t"),
		"numbers apart":   swap("\n1) ", "\n1)\n", "\na) ", "\na)\n\n", "4.1 ", "4.1\n", "4.2 ", "4.2\n", "1: The", "1:\nThe"),
		"numbers glued":   swap("\n1) ", "\n1)", "4.1 ", "4.1"),
		"typeset":         typeset,
		"invisible":       swap("pager", "pa\u00adger", "reply", "re\u200bply", "specified", "speciﬁed", "high-", "high‑"),
		"stray NUL":       sample + strings.Repeat(" ", 1000) + "\x00",
		"BOM":             "\ufeff" + sample,
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE no BOM": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":    encode(charmap.Windows1252),
		"hyphen at wrap":  swap("high-", "high-\n"),
		"page in a step":  swap("clause 7.9.1", "clause"+header+"7.9.1"),
		"page in a name":  swap("R2: ", "R2:"+header),
		"header in parts": swap("\n2) ", "\n3GPP\n\n\fRelease 18\n\n212\n\n3GPP TS 99.100 V18.4.0 (2031-09)\n\n2) "),
		"ETSI header":     swap("\n2) ", "\nETSI\n3GPP TS 99.100 version 18.4.0 Release 18 212 ETSI TS 199 100 V18.4.0 (2031-09)\n2) "),
		"contents":        "7.2.4.1 Handling a PAGE REQUEST ........... 212\n" + sample,
	}
	for width := 20; width < 130; width++ {
		forms[fmt.Sprint("wrapped at ", width)] = wrap(sample, width)
		forms[fmt.Sprint("dense and wrapped at ", width)] = wrap(swap("\n\n", "\n"), width)
	}
	for name, text := range forms {
		if got := outline(t, []byte(text), Options{}); got != sampleOutline {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestNoteDoesNotSwallowARequirement(t *testing.T) {
	got := outline(t, []byte("NOTE: This is rare\nThe pager shall ring.\n"), Options{})
	if want := "N|NOTE:|This is rare\nP||The pager shall ring."; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestChangeMarkers(t *testing.T) {
	for text, want := range map[string]string{
		"* * * First Change * * * *":          "From",
		"* * * 1st Change * * *":              "From",
		"***** Start of changes *****":        "From",
		"<<<< START OF 1st CHANGE >>>>":       "From",
		"First change":                        "From",
		"===== Change #2 =====":               "Next",
		"* * * Next Change (all new) * * *":   "Next",
		"***** Next modified section *****":   "Next",
		"*** Another big change here ***":     "Next",
		"* * * Changes End * * * *":           "End",
		"--- End of 1st change ---":           "End",
		"***** No more changes *****":         "End",
		"Summary of change:":                  "P",
		"Change":                              "P",
		"The first change is to the timer.":   "P",
		"*** the pager shall change tone ***": "P",
	} {
		if got, _, _ := strings.Cut(outline(t, []byte(text), Options{}), "|"); got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(wrap(sample, 30)))
	f.Add([]byte("\xff\xfe1\x00)\x00\n\x00"))
	f.Add([]byte("* * * First Change * * *\n9.4\n\x93x\x94\f12\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		docs, err := Read("doc", data, Options{})
		checkRead(t, docs, err)
	})
}

func checkRead(t *testing.T, docs []Document, err error) {
	t.Helper()
	if err != nil && !strings.HasPrefix(err.Error(), "doc") {
		t.Fatalf("the error does not name the file: %v", err)
	}
	for _, d := range docs {
		line := 1
		for _, p := range d.Paragraphs {
			if p.Line < line || strings.ContainsAny(p.Text, "\n\t\u00a0") || p.Text+p.Label == "" {
				t.Fatalf("after line %d: %+v", line, p)
			}
			line = p.Line
		}
	}
}

func TestOtherCodePagesAreRefused(t *testing.T) {
	for name, word := range map[string]string{"Windows-1251": "\xcf\xf0\xe8\xe2\xe5\xf2", "Shift JIS": "\x92\xb2\x95\xa5\x95\\", "GBK": "\xd6\xd0\xce\xc4\xb2\xe2"} {
		if _, err := Read("f", []byte("1 Scope\nSource: "+word), Options{}); err == nil || !strings.HasPrefix(err.Error(), "f:2:1: this line is neither") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := Read("f", []byte("1 Scope\n\x84Gr\xf6\xdfe\x93\xa0\xa0\xa0\x96 \xc9t\xe9"), Options{}); err != nil {
		t.Errorf("Windows-1252: %v", err)
	}
}
