package diff

import "example.com/shall/internal/table/model"

// Rules returns the Rules of Compare, without any search for how they behave.
func Rules(from, to *model.Table) (changes []*Change) {
	for _, a := range align(from, to) {
		changes = append(changes, a.changes()...)
	}
	return changes
}
