package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestTextStaysTextInEveryOutput(t *testing.T) {
	const table = `format: 1
name: lamp
title: TEXT
source: {document: TEXT, version: TEXT, clause: TEXT}
notes: [TEXT]
machines:
  m:
    title: TEXT
    states: {Dark: TEXT, Lit: {final: true}}
    inputs: {press: TEXT}
    rules:
      - {clause: TEXT, title: TEXT, note: [TEXT], in: Dark, upon: user press, enter: Lit}
properties:
  dark: {meaning: TEXT, always: "all(u, m, u.state == Dark)"}
`
	fill := strings.NewReplacer("TEXT", `"::error::a\nforged\r::error::b \e[31m \x9b \u202e ##[error]c"`).Replace
	file, other := testenv.File(t, "lamp.yaml", fill(table)), testenv.File(t, "other.yaml", strings.NewReplacer("TEXT", "x", "enter: Lit", "enter: Dark").Replace(table))
	scenario := testenv.File(t, "s.yaml", fill("title: TEXT\nsteps: [TEXT]\n"))
	dir := t.TempDir()
	obeyed := regexp.MustCompile(`(?m)^\s*(::|forged)|##\[|[\x1b\r\x9b\x{202e}]`)
	for _, args := range [][]string{
		{"show", file}, {"show", file, "--json"}, {"check", file}, {"check", file, "--json"}, {"check", file, "--save", dir}, {"diff", other, file},
		{"sim", file, scenario}, {"export", "promela", file}, {"gen", file, "--out", dir}, {"show", "no\n::error::such\x1b.yaml"},
	} {
		var out strings.Builder
		run(t.Context(), args, strings.NewReader(""), &out, &out)
		if found := obeyed.FindString(out.String()); found != "" || out.Len() == 0 {
			t.Errorf("shall %s prints %q in:\n%q", args[0], found, &out)
		}
	}
	files := testenv.Must(filepath.Glob(filepath.Join(dir, "lamp", "*.go")))
	if len(files) == 0 {
		t.Fatal("the table was refused")
	}
	for _, path := range append(files, filepath.Join(dir, "diagrams", "lamp", "m.svg")) {
		if text := testenv.Must(os.ReadFile(path)); strings.ContainsAny(string(text), "\x1b\r\u009b\u202e") {
			t.Errorf("%s holds a control", path)
		}
	}
}
