package main

import (
	"fmt"
	"path/filepath"

	"example.com/shall/gen/chart"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/verdict"
)

// saveCounterexamples writes each as DIR/WORLD.PROPERTY.yaml, a scenario, with
// its charts beside it. It returns how many there were.
func saveCounterexamples(dir string, runs []*verdict.Run) (n int, err error) {
	for _, run := range runs {
		for _, res := range run.Results {
			if res.Trace == nil {
				continue
			}
			world, property := run.World.Spec.Name, res.Property.Name
			stem := filepath.Join(dir, world+"."+property)
			text := scenario.FromTrace(res.Trace, fmt.Sprintf("%s fails in %s", property, world), res.Property)
			if err := textfile.Write(stem+".yaml", text, textfile.Marked(scenario.Mark)); err != nil {
				return n, err
			}
			for _, format := range []string{".svg", ".mmd", ".msc"} {
				if err := chart.Counterexample(res.Trace, res.Property).Write(stem + format); err != nil {
					return n, err
				}
			}
			n++
		}
	}
	return n, nil
}
