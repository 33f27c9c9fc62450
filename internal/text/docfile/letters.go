package docfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// write adds text to the open paragraph as Word would show it.
func (b *body) write(s string) {
	tableStyle := ""
	if n := len(b.tables); n > 0 {
		tableStyle = b.tables[n-1].style
	}
	l := b.styles.lookOf(b.run, b.runStyle, cmp.Or(b.props.styleID, b.styles.normal), tableStyle)
	if l.hidden == set || b.inInstruction() {
		b.hidden = append(b.hidden, s...)
		return
	}
	if strings.TrimSpace(s) == "" {
		b.text, b.script = append(b.text, s...), 0
		return
	}
	if isSymbolFont(l.font) {
		s = strings.Map(func(r rune) rune { return symbolOf(l.font, r) }, s)
	} else if l.capitals == set {
		s = strings.ToUpper(s)
	}
	b.shift(l, s)
	b.show(s)
	switch {
	case l.struck == set, l.doubleStruck == set:
		b.doubt = "some of it is struck through, but not as a tracked change"
	case l.white == set && len(b.tables) == 0:
		b.doubt = "some of it is written in white"
	case strings.ContainsFunc(s, unknownSymbol):
		b.doubt = "it has a symbol whose meaning the file does not give"
	}
}

func (b *body) show(s string) {
	if b.text = append(b.text, s...); !b.started {
		b.started, b.first, b.number = true, b.props, b.count
	}
}

// shift marks where raised or lowered text begins, so that a power is not taken
// for further digits. The ending of an ordinal and the index of a name need no mark.
func (b *body) shift(l look, s string) {
	before, _ := utf8.DecodeLastRune(b.text)
	var script byte
	switch {
	case (l.raised == set || l.shifted == set) && !slices.Contains([]string{"st", "nd", "rd", "th", "TM", "®"}, strings.TrimSpace(s)):
		script = '^'
	case l.lowered == set && (unicode.IsDigit(before) || b.script == '_'):
		script = '_'
	}
	if script != 0 && script != b.script {
		b.text, b.doubt = append(b.text, script), "some of it is raised or lowered, as a power or an index is"
	}
	b.script = script
}

func isSymbolFont(font string) bool {
	return font == "Symbol" || strings.HasPrefix(font, "Wingdings") || font == "Webdings"
}

// The glyphs of Word's symbol fonts that specifications use, by their codes.
var symbols = map[string]map[rune]rune{
	"Symbol": {
		0xA3: '≤', 0xB3: '≥', 0xB9: '≠', 0xB4: '×', 0xB8: '÷', 0xB1: '±', 0xB7: '•', 0xBB: '≈', 0xA5: '∞', 0xB0: '°',
		0xAC: '←', 0xAE: '→', 0xAB: '↔', 0xDE: '⇒', 0xCE: '∈', 0x2A: '*', 0x2D: '-', 0x6D: 'μ', 0x44: 'Δ',
	},
	"Wingdings": {0xDF: '←', 0xE0: '→', 0xE7: '←', 0xE8: '→', 0xF0: '⇒', 0xA7: '•', 0x9F: '•'},
}

func symbolOf(font string, code rune) rune {
	if code&^0xFF == 0xF000 { // Word moves them to the private area
		code &= 0xFF
	}
	if code > 0xFF || unicode.IsSpace(code) || font == "Symbol" && strings.ContainsRune("0123456789!#%&()+,./:;<=>?[]_{|}", code) {
		return code
	}
	return cmp.Or(symbols[font][code], utf8.RuneError)
}

func unknownSymbol(r rune) bool {
	return r == utf8.RuneError || r >= 0xE000 && r <= 0xF8FF && r != 0xF0B7 && r != 0xF0A7
}

func (b *body) symbol(font, char string) {
	code, _ := strconv.ParseUint(char, 16, 16)
	r := rune(code)
	if font == "" || isSymbolFont(font) {
		r = symbolOf(cmp.Or(font, "Symbol"), r)
	}
	b.run.font = "its own" // it is not to be translated twice
	b.write(string(r))
}

// field is an open field. Its instruction runs from "begin" to "separate", and
// its result, which is content, from there to "end".
type field struct {
	instruction string
	inResult    bool
}

// drawnFields are those that Word shows without keeping a result.
var drawnFields = wordSet("EQ SYMBOL MACROBUTTON GOTOBUTTON LISTNUM AUTONUM AUTONUMLGL AUTONUMOUT FORMDROPDOWN FORMCHECKBOX")

func (s *story) inInstruction() bool {
	return slices.ContainsFunc(s.fields, func(f field) bool { return !f.inResult })
}

func (b *body) field(event string) {
	switch top := len(b.fields) - 1; {
	case event == "begin" && top < MaxDepth:
		b.fields = append(b.fields, field{})
	case top < 0:
	case event == "separate":
		b.fields[top].inResult = true
	case event == "end":
		instruction := b.fields[top].instruction
		b.fields = b.fields[:top]
		b.drawField(instruction)
	}
}

func (b *body) drawField(instruction string) {
	if name, _, _ := strings.Cut(strings.TrimSpace(instruction), " "); drawnFields[strings.ToUpper(name)] && !b.inInstruction() {
		b.show("{" + strings.TrimSpace(instruction) + "}")
		b.doubt = "it has a field that Word draws, and whose text the file does not give"
	}
}

// formulaMarks give, for a part of a formula, what stands before and after it
// when the formula is written on one line.
var formulaMarks = map[string][2]string{
	"sup": {"^(", ")"}, "sub": {"_(", ")"}, "num": {"(", ")"}, "den": {"/(", ")"}, "d": {"(", ")"}, "rad": {"√(", ")"}, "deg": {"", " "},
}

func (b *body) startFormula(path []string, a attributes) {
	switch name := up(path, 0); {
	case name == "oMath":
		b.formulas++
	case b.formulas == 0:
	case name == "chr", name == "begChr", name == "endChr":
		b.text = append(b.text, a.get("val")...)
	default:
		b.text = append(b.text, formulaMarks[name][0]...)
	}
}

func (b *body) endFormula(path []string) {
	switch name := up(path, 0); {
	case b.formulas == 0:
	case name == "oMath":
		if b.formulas--; b.started {
			b.doubt = "it has a formula, which is given here only roughly"
		}
	default:
		b.text = append(b.text, formulaMarks[name][1]...)
	}
}
