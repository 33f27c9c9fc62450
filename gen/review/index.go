package review

import (
	"html/template"
	"net/url"
	"path/filepath"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/table/model"
)

// Entry is one table in an index.
type Entry struct {
	Table *model.Table
	Runs  []*verdict.Run
	Page  string // the path of its page, from the index's folder
}

// Index returns a page that lists tables with their verdicts, and links to their pages.
func Index(entries []Entry) ([]byte, error) {
	type row struct {
		*model.Table
		Link     template.URL
		Verdicts *verdicts
	}
	rows := make([]row, len(entries))
	for i, e := range entries {
		address := url.URL{Path: filepath.ToSlash(e.Page)}
		rows[i] = row{e.Table, template.URL(address.String()), newVerdicts(e.Table, e.Runs)}
	}
	return render("index.html", rows, "")
}
