package promela_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/shall/gen/promela"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
)

func ExampleExport() {
	t, err := tablefile.Load("mcptt-broadcast")
	if err != nil {
		log.Fatal(err)
	}
	w, err := world.Named(t, "lossy", world.Options{UEs: 3})
	if err != nil {
		log.Fatal(err)
	}
	model, err := promela.Export(w)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(string(model), "\n")[3])
	// Output: * World lossy: 3 UEs, 1 call each, 2 in flight per link.
}
