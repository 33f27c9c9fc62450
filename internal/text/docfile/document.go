// Package docfile reads specifications and change requests as people have
// them (plain text, .docx, or either inside a .zip) into paragraphs that are
// told apart by their layout: headings, list items, notes and the rest. It
// does not know what any of them means.
package docfile

// Limits on what is read. The largest 3GPP specifications stay well below them.
const (
	MaxSize     = 128 << 20 // bytes in a file
	MaxUnpacked = 512 << 20 // bytes unpacked from a file, all archives together
	MaxArchives = 3         // archives within archives, a .docx being one
	MaxDepth    = 256       // XML elements within elements
)

// Kind is the part that a paragraph plays in the layout.
type Kind int

// The kinds of paragraph.
const (
	Body       Kind = iota
	Heading         // Label is the clause number
	Item            // Label is the list number, as "3)", or empty when there is none
	Note            // a NOTE, an EXAMPLE or an editor's note
	Caption         // the title of a figure or table
	Cell            // text in a Word table
	Listing         // a line of code, or of a drawing made of characters, with its spaces kept
	Figure          // a picture or an embedded object, of which Text says what it is
	Aside           // text outside the flow; Label is "text box", "footnote" or "endnote"
	Unshown         // no part of the printed text; Label is "hidden text", "comment" or "page header"
	ChangeFrom      // the marker before the first change of a CR
	ChangeNext      // a marker between changes
	ChangeEnd       // a marker after a change
)

// Paragraph is one paragraph, on one line, with plain spaces and quotes.
type Paragraph struct {
	Kind  Kind
	Label string
	Text  string
	// Line is where it starts: a line of a text, or a paragraph of a Word file.
	Line int
	// Level is the list level that its Word style gives, from 1, or else 0.
	Level int
	// Doubt says why Text may not be what the author means, if it may not.
	Doubt string
	// Table and Row place a Cell.
	Table *Table
	Row   int
	// Digest tells one Figure from another.
	Digest uint32
}

// Document is one text.
type Document struct {
	// Name is the file's name, followed by its name in an archive, if any.
	Name       string
	Cover      Cover
	Paragraphs []Paragraph
	// Word is set for a Word file, whose paragraphs are counted in place of lines.
	Word bool
	// Tracked counts the tracked insertions, deletions and moves.
	Tracked int
	// Beside names the files of its archive that were not read.
	Beside []string
}

// Options say how to read.
type Options struct {
	// Original rejects tracked changes, which are otherwise accepted.
	Original bool
}
