package review_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/shall/gen/review"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
)

func ExamplePage() {
	ctx := context.Background()
	t, err := tablefile.Load("mcvideo-broadcast")
	if err != nil {
		log.Fatal(err)
	}
	w, err := world.Named(t, "ideal", world.Options{})
	if err != nil {
		log.Fatal(err)
	}
	page, err := review.Page(ctx, t, []*verdict.Run{search.Check(ctx, w, search.Options{})}, review.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(string(page), `id="failure/ideal/never-stranded"`))
	// Output: true
}
