package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"example.com/shall/gen/chart"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/conform"
)

func drawCapture(cmd *cobra.Command, t *model.Table, r *conform.Report, capture, path string) error {
	steps := r.Steps
	if len(steps) > maxCharted {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: only the first %d of %d messages are drawn; cut the capture to see the others\n", path, maxCharted, len(steps))
		steps = steps[:maxCharted]
	}
	var findings []conform.Finding
	for _, f := range slices.Concat(r.Departures, r.Doubts) {
		if len(findings) < len(r.Departures) {
			f.Text = "departure: " + f.Text
		} else {
			f.Text = "doubt: " + f.Text
		}
		findings = append(findings, f)
	}
	if capture == "-" {
		capture = "Standard input"
	}
	return chart.Capture(t, filepath.Base(capture), steps, findings).Write(path)
}
