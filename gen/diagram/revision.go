package diagram

import (
	"embed"
	"slices"
	"sync"

	"example.com/shall/internal/base/picture"
)

//go:embed *.go
var source embed.FS

var revision = sync.OnceValue(func() []byte { return picture.Revision(source) })

// Source returns bytes that differ whenever the diagram's picture may: with what
// it shows, and with the code that draws it. It lays nothing out.
func (d *Diagram) Source() []byte {
	source := slices.Concat(revision(), []byte(d.view), d.dot)
	if d.graph != nil {
		for _, e := range d.graph.edges {
			for _, r := range e.rows {
				source = append(source, r.rule.Title+"\n"...) // a list shows these too
			}
		}
	}
	return source
}
