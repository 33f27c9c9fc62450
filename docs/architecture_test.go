package docs

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "example.com/shall/"

// layers returns each package's place in the table of architecture.md, from the top.
func layers(t *testing.T) map[string]int {
	t.Helper()
	_, table, _ := strings.Cut(read(t, "architecture.md"), "| Layer |")
	places, layer := map[string]int{}, 0
	for _, row := range regexp.MustCompile(`(?m)^\|([^|]*)\|([^|]*)\|[^|]*\|$`).FindAllStringSubmatch(table, -1) {
		if strings.TrimSpace(row[1]) != "" {
			layer++
		}
		for _, name := range regexp.MustCompile("`([^`]*)`").FindAllStringSubmatch(row[2], -1) {
			places[name[1]] = layer
		}
	}
	return places
}

func TestImportsRunOneWay(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Deps " "}}{{end}}`, "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	places := layers(t)
	// A package that the table lacks goes with the nearest folder above it that it has.
	layer := func(name string) int {
		if strings.HasPrefix(name, "runtime/internal/") {
			name = "runtime/ue"
		}
		for places[name] == 0 && strings.Contains(name, "/") {
			name = name[:strings.LastIndex(name, "/")]
		}
		return places[name]
	}
	for line := range strings.Lines(string(out)) {
		words := strings.Fields(line)
		name := strings.TrimPrefix(words[0], module)
		if strings.HasSuffix(name, "test") && name != "proptest" || strings.HasPrefix(name, "internal/testing") {
			continue
		}
		if layer(name) == 0 {
			t.Errorf("architecture.md does not list %s", name)
		}
		for _, dep := range words[1:] {
			ours, ok := strings.CutPrefix(dep, module)
			foreign := strings.Contains(strings.Split(dep, "/")[0], ".") && dep != "github.com/looplab/fsm"
			if ok && layer(ours) < layer(name) || foreign && strings.HasPrefix(name, "generated/") {
				t.Errorf("%s imports %s", name, dep)
			}
		}
		if (layer(name) > layer("gen") || name == "proptest") && slices.Contains(words, "github.com/goccy/go-graphviz") {
			t.Errorf("%s imports go-graphviz", name)
		}
	}
}
