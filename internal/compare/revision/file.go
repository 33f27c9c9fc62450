package revision

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/text/change"
	"example.com/shall/internal/text/docfile"
)

// File is a specification or a CR, with its tracked changes accepted.
type File struct {
	Path string
	docs []docfile.Document
	data []byte // kept if there are changes to reject
}

// Open reads a file, or all the documents in an archive.
func Open(path string) (*File, error) {
	data, err := textfile.Read(path, docfile.MaxSize)
	if err != nil {
		return nil, err
	}
	f := &File{Path: path}
	if f.docs, err = docfile.Read(path, data, docfile.Options{}); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(f.docs, func(d docfile.Document) bool { return d.Tracked > 0 }) {
		f.data = data
	}
	return f, nil
}

func hasChangeCover(d docfile.Document) bool { return d.Cover.Change }

// IsChange reports whether the file is a CR: by its cover or its markers, or by
// tracked changes in what has no title page.
func (f *File) IsChange() bool {
	return slices.ContainsFunc(f.docs, hasChangeCover) || f.data != nil && f.whole().Cover.Spec == ""
}

// whole joins the parts in which a long specification is published.
func (f *File) whole() docfile.Document {
	parts := slices.SortedStableFunc(slices.Values(f.docs), func(a, b docfile.Document) int { return strings.Compare(a.Name, b.Name) })
	doc := parts[0]
	if len(parts) == 1 {
		return doc
	}
	doc.Name, doc.Paragraphs = f.Path, nil
	for _, part := range parts {
		if doc.Paragraphs = append(doc.Paragraphs, part.Paragraphs...); doc.Cover.Spec == "" {
			doc.Cover = part.Cover
		}
	}
	for i := range doc.Paragraphs {
		doc.Paragraphs[i].Line = i + 1
	}
	return doc
}

func countClauses(doc docfile.Document) (n int) {
	for _, p := range doc.Paragraphs {
		if p.Kind == docfile.Heading && p.Label != "" {
			n++
		}
	}
	return n
}

// requests returns the CRs in the file that are for a specification. An archive
// may hold several, with their mirrors for other releases and other papers.
func (f *File) requests(spec docfile.Cover) (crs []change.Request, others []string, err error) {
	bases := f.docs
	if f.data != nil {
		if bases, err = docfile.Read(f.Path, f.data, docfile.Options{Original: true}); err != nil {
			return nil, nil, err
		}
	}
	for i, d := range f.docs {
		crs = append(crs, change.Request{Base: bases[i], Result: d})
	}
	for _, wanted := range []func(docfile.Cover) bool{
		func(c docfile.Cover) bool { return c.Change },
		func(c docfile.Cover) bool { return c.Spec == spec.Spec },
		func(c docfile.Cover) bool { return release(c) == release(spec) },
	} {
		if slices.ContainsFunc(crs, func(cr change.Request) bool { return wanted(cr.Result.Cover) }) {
			crs = slices.DeleteFunc(crs, func(cr change.Request) bool {
				if !wanted(cr.Result.Cover) {
					others = append(others, filepath.Base(cr.Result.Name))
				}
				return !wanted(cr.Result.Cover)
			})
		}
	}
	for _, cr := range crs {
		if own := cr.Result.Cover; own.Spec != "" && spec.Spec != "" && own.Spec != spec.Spec {
			return nil, nil, fmt.Errorf("%s: its cover says that it changes %s, and the specification given is %s; give TS %s", cr.Result.Name, own, spec, own.Spec)
		}
	}
	return crs, others, nil
}

func release(c docfile.Cover) string {
	major, _, _ := strings.Cut(c.Version, ".")
	return major
}

// describe words a document for a heading.
func describe(d docfile.Document) string {
	name, about := filepath.Base(d.Name), d.Cover.String()
	if d.Cover.Change {
		about = d.Cover.Title
		if d.Cover.Number != "" {
			about = strings.TrimSuffix("CR "+d.Cover.Number+": "+about, ": ")
		}
		about = cmp.Or(about, strings.TrimSuffix("a change to "+d.Cover.String(), "a change to "))
	}
	if about == "" {
		return name
	}
	return name + " (" + about + ")"
}
