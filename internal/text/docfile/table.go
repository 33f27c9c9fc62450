package docfile

import (
	"slices"
	"strconv"
	"strings"
)

// Table is a Word table. One within a cell gives its text to that cell.
type Table struct {
	Rows []Row
}

// Row is the cells of a row, the empty ones too.
type Row []TableCell

// TableCell is a cell, which may cover several columns of the table's grid.
type TableCell struct {
	Column, Span int
	// Continued is set when the cell is merged with the one above it.
	Continued bool
	Lines     []string // its paragraphs
}

// Text returns the cell's paragraphs on one line.
func (c TableCell) Text() string { return strings.Join(c.Lines, " ") }

// Texts returns the text of each cell.
func (r Row) Texts() []string {
	texts := make([]string, len(r))
	for i, c := range r {
		texts[i] = c.Text()
	}
	return texts
}

// openTable is a table being read.
type openTable struct {
	*Table
	style  string
	column int      // of the next cell
	from   int      // its first line
	cells  []extent // the lines of each cell
}

type extent struct{ row, from, to int }

func (t *openTable) row() *Row {
	if len(t.Rows) == 0 {
		t.Rows = append(t.Rows, nil)
	}
	return &t.Rows[len(t.Rows)-1]
}

func (t *openTable) cell() *TableCell {
	if row := *t.row(); len(row) > 0 {
		return &row[len(row)-1]
	}
	return &TableCell{}
}

func (b *body) startTable(name string, a attributes) {
	if name == "tbl" {
		b.endParagraph()
		b.tables = append(b.tables, &openTable{Table: &Table{}, from: len(b.lines)})
	}
	if len(b.tables) == 0 {
		return
	}
	number := func() int {
		n, _ := strconv.Atoi(a.get("val"))
		return min(max(n, 0), 64)
	}
	switch t := b.tables[len(b.tables)-1]; name {
	case "tblStyle":
		t.style = a.get("val")
	case "tr":
		t.Rows, t.column = append(t.Rows, nil), 0
	case "gridBefore":
		t.column = number()
	case "tc":
		b.endParagraph()
		*t.row() = append(*t.row(), TableCell{Column: t.column, Span: 1})
		t.cells = append(t.cells, extent{len(t.Rows) - 1, len(b.lines), len(b.lines)})
	case "gridSpan":
		t.cell().Span = max(number(), 1)
	case "vMerge":
		t.cell().Continued = a.get("val") != "restart"
	}
}

// dropOpen forgets the open row, or the open cell, which a tracked change removes.
func (b *body) dropOpen(row bool) {
	if len(b.tables) == 0 {
		return
	}
	t := b.tables[len(b.tables)-1]
	if cells := *t.row(); row && len(cells) == 0 {
		t.Rows = t.Rows[:len(t.Rows)-1]
	} else if !row && len(cells) > 0 {
		*t.row() = cells[:len(cells)-1]
	}
}

func (b *body) endTable(name string) {
	if len(b.tables) == 0 {
		return
	}
	switch t := b.tables[len(b.tables)-1]; {
	case name == "tc" && len(t.cells) > 0:
		b.endParagraph()
		cell, at := t.cell(), &t.cells[len(t.cells)-1]
		at.to, t.column = len(b.lines), t.column+cell.Span
		for _, l := range b.lines[at.from:] {
			if l.kind != Unshown {
				cell.Lines = append(cell.Lines, l.text)
			}
		}
	case name == "tbl":
		b.tables = b.tables[:len(b.tables)-1]
		t.mark(b.lines)
	}
}

// mark tells the lines that are cells from those that a table merely frames, as
// when a clause was pasted into a box. A CR's cover form quotes clauses, and is
// always cells.
func (t *openTable) mark(lines []line) {
	form := slices.ContainsFunc(lines[t.from:], func(l line) bool { return formLabel.MatchString(l.text) })
	oneColumn := !slices.ContainsFunc(t.Rows, func(r Row) bool { return len(r) > 1 })
	if !form && oneColumn && slices.ContainsFunc(lines[t.from:], line.flows) {
		return
	}
	for _, at := range t.cells {
		cell := lines[at.from:at.to]
		if !form && slices.ContainsFunc(cell, line.startsClause) {
			continue
		}
		for i, l := range cell {
			if l.kind == Body || l.kind == Listing || l.kind == Cell {
				cell[i].kind, cell[i].table, cell[i].row = Cell, t.Table, at.row
			}
		}
	}
}

// startsClause reports whether the line is a clause's heading beyond doubt.
func (l line) startsClause() bool {
	m := clauseNumber.FindStringSubmatch(l.text)
	return l.kind == Body && m != nil && (l.style.heading || l.tab && strings.Count(m[1], ".") > 1 && !ends(l.text))
}

// flows reports whether the line belongs to a procedure.
func (l line) flows() bool {
	if l.kind != Body {
		return false
	}
	label := itemLabel.FindString(l.text)
	return l.startsClause() || label != "" && modalFirst.MatchString(l.text[len(label):]) || opener.MatchString(l.text) && strings.HasSuffix(l.text, ":")
}
