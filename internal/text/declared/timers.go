package declared

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/text/outline"
)

const amount = ` ?:? ?(\d+(?:[.,]\d+)?) ?([A-Za-z]*)`

var (
	rowName      = regexp.MustCompile(`^(?i:timer |counter )?([A-Z][A-Za-z]{0,4}\d{1,4}[A-Za-z]?)\b ?(?:\((.*?) ?(?:\)|$))?`)
	defaultValue = regexp.MustCompile(`(?i)(?:^|\bdefault(?: maximum)?(?: value)?(?: is| of)?)` + amount)
	maximumValue = regexp.MustCompile(`(?i)\bmax(?:imum|\.)?(?: value)?(?: is| of)?` + amount)
	leafNode     = regexp.MustCompile(`"(?:/ ?<[xX]>)+/([^"]+)"`)
	element      = regexp.MustCompile(`(?i)\bfrom the < ?([^<> ]+) ?> element`)
)

var units = map[string]time.Duration{
	"ms": time.Millisecond, "msec": time.Millisecond, "millisecond": time.Millisecond,
	"s": time.Second, "sec": time.Second, "second": time.Second, "min": time.Minute, "minute": time.Minute, "h": time.Hour, "hour": time.Hour,
}

func (r *reader) timerTable(c outline.Clause, g grid) {
	for _, row := range g.rows {
		name, value := rowName.FindStringSubmatch(row[0].Text()), g.cell(row, "value")
		if !r.isRow(c, name, row[0].Text()) {
			continue
		}
		t := &Timer{Name: name[1], Purpose: name[2], Clause: c.Number, Settings: settings(value)}
		t.Default, t.Maximum = r.duration(t, defaultValue, value), r.duration(t, maximumValue, value)
		if strings.Contains(strings.ToLower(value), "calculated") {
			t.Calculation = cited(value)
		}
		if t.Maximum > 0 && t.Default > t.Maximum {
			r.fault(c.Number, "timer %s has a default of %v, above its maximum of %v", t.Name, t.Default, t.Maximum)
			t.Maximum = 0
		}
		if old := r.Timer(t.Name); old != nil && key(old.Purpose) != key(t.Purpose) {
			r.fault(c.Number, "timer %s is declared in clause %s too, for another purpose", t.Name, old.Clause)
		}
		r.Timers = append(r.Timers, t)
	}
}

func (r *reader) isRow(c outline.Clause, name []string, text string) bool {
	if name == nil && text != "" && key(text) != "void" {
		r.remark(c.Number, "the row %q names no timer or counter", outline.Shorten(text))
	}
	return name != nil
}

func (r *reader) duration(t *Timer, pattern *regexp.Regexp, text string) time.Duration {
	m := pattern.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	word := strings.ToLower(m[2])
	unit, known := units[word]
	if !known {
		unit, known = units[strings.TrimSuffix(word, "s")]
	}
	// A comma before three digits may part thousands, or decimals.
	_, decimals, _ := strings.Cut(m[1], ",")
	n, err := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64)
	if !known || err != nil || len(decimals) == 3 || n > 1e6 {
		r.remark(t.Clause, "timer %s: %q is not read as a duration", t.Name, strings.TrimSpace(m[0]))
		return 0
	}
	return time.Duration(n * float64(unit)).Round(time.Microsecond)
}

func (r *reader) counterTable(c outline.Clause, g grid) {
	for _, row := range g.rows {
		name, limit := rowName.FindStringSubmatch(row[0].Text()), g.cell(row, "limit")
		if !r.isRow(c, name, row[0].Text()) {
			continue
		}
		counter := &Counter{Name: name[1], Purpose: name[2], Clause: c.Number, Settings: settings(limit)}
		if m := defaultValue.FindStringSubmatch(limit); m != nil {
			counter.Limit, _ = strconv.Atoi(m[1])
		}
		if m := rowName.FindStringSubmatch(g.cell(row, "timer")); m != nil {
			counter.Timer = m[1]
		}
		r.Counters = append(r.Counters, counter)
	}
}

func settings(text string) (paths []string) {
	for _, m := range slices.Concat(leafNode.FindAllStringSubmatch(text, -1), element.FindAllStringSubmatch(text, -1)) {
		paths = append(paths, strings.ReplaceAll(m[1], " ", ""))
	}
	return paths
}
