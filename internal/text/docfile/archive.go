package docfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// reader reads one file, and keeps count of what it has unpacked.
type reader struct {
	Options
	left int64 // bytes that may still be unpacked
}

var errUnpacked = fmt.Errorf("it unpacks to more than the limit of %d MiB", MaxUnpacked>>20)

// archive reads a Word file, or the documents in a zip file.
func (r *reader) archive(name string, data []byte, depth int) ([]Document, error) {
	if depth >= MaxArchives {
		return nil, fmt.Errorf("%s: archives nest deeper than the limit of %d; unpack it and name the document", name, MaxArchives)
	}
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%s: a damaged or incomplete .zip or .docx (%w); fetch or save it again", name, err)
	}
	parts := map[string]*zip.File{}
	for _, f := range z.File {
		parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	// Word for the web names its main part document2.xml.
	for _, main := range []string{"word/document.xml", "word/document2.xml"} {
		if parts[main] != nil {
			doc, err := r.word(parts, main)
			if err != nil {
				return nil, fmt.Errorf("%s: cannot read this Word file: %w", name, err)
			}
			doc.Name = name
			return []Document{doc}, nil
		}
	}
	for part, what := range map[string]string{
		"xl/workbook.xml": "an Excel workbook", "ppt/presentation.xml": "a PowerPoint presentation", "meta-inf/manifest.xml": "an OpenDocument file",
	} {
		if parts[part] != nil {
			return nil, fmt.Errorf("%s: this is %s; save the text as .docx or .txt and import that", name, what)
		}
	}
	return r.members(name, z, depth)
}

// members reads the documents in a zip file. A text or an unreadable format
// matters only where there is nothing better. What lies beside a document and is
// not read is named with it.
func (r *reader) members(name string, z *zip.Reader, depth int) ([]Document, error) {
	var others []string
	for _, exts := range []string{".docx .docm .zip", ".doc .rtf .odt", ".txt", ".pdf"} {
		var docs []Document
		var attached error
		others = others[:0]
		for _, f := range z.File {
			base := path.Base(f.Name)
			if f.FileInfo().IsDir() || strings.HasPrefix(base, "~$") || strings.HasPrefix(base, "._") {
				continue
			}
			ext := strings.ToLower(path.Ext(base))
			if !wordSet(exts)[ext] {
				others = append(others, clean(f.Name))
				continue
			}
			more, err := r.member(name+"/"+clean(f.Name), f, depth)
			if err != nil && ext != ".zip" {
				return nil, err
			} else if err != nil {
				attached, others = cmp.Or(attached, err), append(others, clean(f.Name))
			}
			docs = append(docs, more...)
		}
		for i := range docs {
			docs[i].Beside = append(docs[i].Beside, others...)
		}
		if len(docs) > 0 {
			return docs, nil
		}
		if attached != nil && len(z.File) == 1 {
			return nil, attached
		}
	}
	if len(others) == 0 {
		return nil, fmt.Errorf("%s: this zip file holds no document", name)
	}
	return nil, fmt.Errorf("%s: this zip file holds no .docx or .txt, only %s", name, strings.Join(others[:min(len(others), 5)], ", "))
}

func (r *reader) member(name string, f *zip.File, depth int) ([]Document, error) {
	var data []byte
	if err := r.unpack(f, func(in io.Reader) (err error) { data, err = io.ReadAll(in); return err }); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r.read(name, data, depth+1)
}

// unpack lets use read a member. archive/zip fails on a member that is longer
// than it declares, so the declared size can be trusted.
func (r *reader) unpack(f *zip.File, use func(io.Reader) error) error {
	if f.Flags&1 != 0 {
		return errors.New("it is encrypted; unpack it with its password first")
	}
	if f.UncompressedSize64 > uint64(r.left) {
		return errUnpacked
	}
	r.left -= int64(f.UncompressedSize64)
	in, err := f.Open()
	if err != nil {
		return err
	}
	return errors.Join(use(in), in.Close())
}

func (r *reader) word(parts map[string]*zip.File, main string) (Document, error) {
	var err error
	walk := func(name string, into visitor) {
		if f := parts[name]; f != nil && err == nil {
			if err = r.unpack(f, func(in io.Reader) error { return walkXML(in, into) }); err != nil {
				err = fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	b, targets := newBody(r.Original), relations{}
	walk("word/styles.xml", b.styles)
	walk("word/numbering.xml", b.lists)
	walk("word/_rels/"+path.Base(main)+".rels", targets)
	for id, target := range targets {
		if f := parts[strings.ToLower(path.Join("word", strings.TrimPrefix(target, "/word/")))]; f != nil {
			b.digests[id] = f.CRC32
		}
	}
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		if besideBody.MatchString(name) {
			walk(name, b)
		}
	}
	// Of page headers and footers, only a requirement is more than furniture.
	margins := setAside(slices.DeleteFunc(b.lines, func(l line) bool { return !HasModal(l.text) }), Unshown, "page header")
	for i := range margins {
		margins[i].number = 1
	}
	b.story, b.count = story{lines: margins}, 0
	if walk(main, b); err != nil {
		return Document{}, err
	}
	return Document{Cover: coverOf(b.lines), Paragraphs: assemble(b.lines), Word: true, Tracked: b.tracked}, nil
}

var besideBody = regexp.MustCompile(`^word/(?:footnotes|endnotes|comments|header\d*|footer\d*)\.xml$`)
