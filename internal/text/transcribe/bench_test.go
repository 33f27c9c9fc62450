package transcribe

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/text/docfile/docxtest"
)

// specification repeats the example under n clause numbers, of which 7.2 is one.
func specification(text string, n int) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(text, "7.2", fmt.Sprintf("%d.%d", 7+i/900, 2+i%900)) + "\n")
	}
	return b.String()
}

// largeMachine has n states in a ring, each with a message and a procedure.
func largeMachine(n int) string {
	var b strings.Builder
	state := func(i int) string { return fmt.Sprintf("S%c%d: stage %d", 'a'+i%n/50, i%n%50, i%n) }
	for i := range n {
		fmt.Fprintf(&b, "5.1.%d %s\nThe client waits.\n", i+1, state(i))
	}
	for i := range n {
		fmt.Fprintf(&b, "5.2.%d Stage\nWhen in the %q state, upon receiving a STEP M%d message, the client:\n1) shall stop timer T1 (guard), if running;\n"+
			"2) shall send a STEP M%d message;\n3) shall start timer T1 (guard); and\n4) shall enter the %q state.\n", i+1, state(i), i, i+1, state(i+1))
	}
	return b.String()
}

// BenchmarkTenfold reports how many times longer a document takes when it is ten
// times the size. The two are timed in turn, so that load affects both alike.
func BenchmarkTenfold(b *testing.B) {
	base, text := rollCall(b)
	for _, c := range []struct {
		name string
		base *Base
		make func(scale int) []byte
	}{
		{"text", base, func(scale int) []byte { return []byte(specification(text, 50*scale)) }},
		{"docx", base, func(scale int) []byte {
			return docxtest.File(docxtest.Body(strings.ReplaceAll(specification(text, 50*scale), "\n\n", "\n")))
		}},
		{"machine", nil, func(scale int) []byte { return []byte(largeMachine(90 * scale)) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			docs := [2]File{{"small", c.make(1)}, {"large", c.make(10)}}
			var took [2]time.Duration
			for b.Loop() {
				for i, repeats := range [2]int{10, 1} {
					start := time.Now()
					for range repeats {
						if res := must(Import(docs[i], c.base, Options{}, Naming{}))(b); len(res.Findings) > 0 {
							b.Fatal(res.Findings[0])
						}
					}
					took[i] += time.Since(start) / time.Duration(repeats)
				}
			}
			b.ReportMetric(float64(took[1])/float64(took[0]), "large/small")
			b.ReportMetric(took[1].Seconds()*1000/float64(b.N), "ms/large")
			b.ReportMetric(float64(len(docs[1].Data))/1e6, "MB/large")
		})
	}
}
