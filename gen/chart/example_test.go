package chart_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/shall/gen/chart"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/table/tablefile"
)

func Example() {
	t, err := tablefile.Load("mcptt-broadcast")
	if err != nil {
		log.Fatal(err)
	}
	s, err := scenario.Parse(t, "call.yaml", []byte("{format: 1, steps: [ue1 user initiate]}"))
	if err != nil {
		log.Fatal(err)
	}
	text, err := chart.New(s.Play().Trace, chart.Options{}).Render(".mmd")
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if strings.Contains(line, "->>") {
			fmt.Print(line)
		}
	}
	// Output: a0->>a1: 2. BROADCAST<br>callID = 0, callType = BROADCAST#95;GROUP#95;CALL
}
