package diagram

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/goccy/go-graphviz"

	"example.com/shall/gen/diagram/internal/owncache"
	"example.com/shall/internal/base/picture"
)

func init() { owncache.Restore() }

// graphvizLock guards go-graphviz, whose one WebAssembly instance all callers share.
var graphvizLock sync.Mutex

// layout is Graphviz's JSON: the graph, and how to draw each part of it.
type layout struct {
	part
	Objects []part // clusters, then nodes
	Edges   []part
}

type part struct {
	Name       string
	Tooltip    string
	Tail, Head int
	Box        string      `json:"bb"`
	Body       []operation `json:"_draw_"`
	HeadArrow  []operation `json:"_hdraw_"`
	TailArrow  []operation `json:"_tdraw_"`
	Label      []operation `json:"_ldraw_"`
	HeadLabel  []operation `json:"_hldraw_"`
	TailLabel  []operation `json:"_tldraw_"`
}

// operation is one instruction of Graphviz's xdot language.
type operation struct {
	Op, Color, Style, Face, Align, Text string
	Points                              [][2]float64
	Rect                                [4]float64
	Pt                                  [2]float64
	Size                                float64
	FontChar                            int
}

// draw has Graphviz place a graph. We paint the result ourselves, because
// go-graphviz's PNG takes fonts from the host and scales neither lines nor dashes.
func draw(dot []byte) (*picture.Picture, error) {
	l, err := layOut(dot)
	if err != nil {
		return nil, err
	}
	return l.paint()
}

func layOut(dot []byte) (*layout, error) {
	graphvizLock.Lock()
	defer graphvizLock.Unlock()
	ctx := context.Background() // cancelling a call would leave the shared instance unusable
	g, err := graphviz.New(ctx)
	if err != nil {
		return nil, fmt.Errorf("starting Graphviz: %w", err)
	}
	defer g.Close() //nolint:errcheck // it repeats the last error of any earlier graph
	graph, err := graphviz.ParseBytes(dot)
	if err != nil {
		return nil, fmt.Errorf("reading DOT: %s", strings.TrimSpace(err.Error()))
	}
	if graph == nil {
		return nil, errors.New("reading DOT: it holds no graph")
	}
	defer graph.Close() //nolint:errcheck // as above
	var out bytes.Buffer
	if err := g.Render(ctx, graph, "json", &out); err != nil {
		return nil, fmt.Errorf("laying out the graph: %w", err)
	}
	var l layout
	if err := json.Unmarshal(out.Bytes(), &l); err != nil {
		return nil, fmt.Errorf("laying out the graph: Graphviz gave no usable result: %w", err)
	}
	return &l, nil
}
