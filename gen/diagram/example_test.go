package diagram_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/table/tablefile"
)

func Example() {
	t, err := tablefile.Parse("lamp.yaml", []byte(`
format: 1
name: lamp
machines:
  lamp:
    states: [Dark, Lit]
    inputs: [press]
    rules:
      - {clause: "1", in: Dark, upon: user press, enter: Lit}
      - {clause: "2", in: Lit, upon: user press, enter: Dark}
`))
	if err != nil {
		log.Fatal(err)
	}
	text, err := diagram.New(t, t.Machines[0], diagram.Options{}).Render(".mmd")
	if err != nil {
		log.Fatal(err)
	}
	_, body, _ := strings.Cut(string(text), "\n---\n")
	fmt.Print(body)
	// Output:
	// stateDiagram-v2
	//     state "Dark" as s1
	//     state "Lit" as s2
	//     [*] --> s1
	//     s1 --> s2: user press (1)
	//     s2 --> s1: user press (2)
}
