package review

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/url"
	"strings"
	"sync"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/compare/stategrid"
)

//go:embed assets
var assets embed.FS

func asset(name string) string {
	data, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return string(data)
}

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"id": id, "link": link, "count": count, "arrow": arrow, "asked": asked, "targets": stategrid.Targets, "sentence": sentence,
		"fragment": func(id string) template.URL { return template.URL("#" + id) },
		"join":     func(list []string) string { return strings.Join(list, ", ") },
	}).ParseFS(assets, "assets/*.html"))
})

// id names a part of the page. It is also the part's URL fragment.
func id(parts ...string) string {
	escaped := make([]string, len(parts))
	for i, part := range parts {
		escaped[i] = url.QueryEscape(part)
	}
	return strings.Join(escaped, "/")
}

func link(parts ...string) template.URL { return template.URL("#" + id(parts...)) }

// arrow sets the arrow in a change of state, as "A -> B".
func arrow(change string) string { return strings.ReplaceAll(change, " -> ", " → ") }

// sentence gives one of the checker's remarks a capital and a full stop.
func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}

// count words a number of things.
func count(n int, thing string) string { return english.Plural(n, thing, "") }

// frame is what every page has around its content.
type frame[T any] struct {
	Mark, Policy string
	Style        template.CSS
	Script       template.JS
	Page         T
}

func render[T any](name string, content T, script string) ([]byte, error) {
	// A browser hashes these after it has dropped the CRs of a Windows checkout.
	unix := strings.NewReplacer("\r\n", "\n")
	style, script := unix.Replace(asset("base.css")+asset("document.css")+asset("screen.css")+asset("print.css")), unix.Replace(script)
	policy := fmt.Sprintf("default-src 'none'; img-src data:; style-src '%s'; script-src '%s'", digest(style), digest(script))
	var b bytes.Buffer
	if err := templates().ExecuteTemplate(&b, name, frame[T]{mark, policy, template.CSS(style), template.JS(script), content}); err != nil {
		return nil, err
	}
	return bytes.ReplaceAll(b.Bytes(), []byte("\r\n"), []byte("\n")), nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
