package transcribe

// IsChange reports whether the document is a CR, which has only some of its specification's clauses.
func (d *Document) IsChange() bool { return d.cover.Change || d.tracked > 0 }
