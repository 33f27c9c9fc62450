package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/table/model"
)

// verdicts is the properties by world, and what that comes to in plain words.
type verdicts struct {
	Runs       []*verdict.Run
	Properties []*property // those that fail come first
	Failing    []*property
	Tone       verdict.Verdict // of the whole
	Headline   string
	Sentences  []string
	Skipped    []*model.World // the long ones that were not checked
}

// property is one property in each of the runs.
type property struct {
	*model.Property
	Results []result
	First   result // its first failure
	Where   string // the worlds in which it fails
	Beyond  string // the skipped worlds in which the table records that it fails
}

type result struct {
	verdict.Result
	World    string
	Reason   string // what the table says of a known failure
	Surprise string // how the verdict differs from what the table records
}

func newResult(r *verdict.Run, res verdict.Result) result {
	out := result{Result: res, World: r.World.Spec.Name}
	expected, reason := r.Expected(res.Property)
	out.Reason = reason
	if r.Unexpected(res) {
		out.Surprise = map[verdict.Verdict]string{verdict.Fails: "not recorded in the table", verdict.Holds: "recorded as failing"}[res.Verdict]
		if expected == res.Verdict {
			out.Surprise = "not by the clauses that the table records"
		}
	}
	return out
}

func newVerdicts(t *model.Table, runs []*verdict.Run) *verdicts {
	v := &verdicts{Runs: runs}
	for _, spec := range t.Worlds {
		if spec.Long && !slices.ContainsFunc(runs, func(r *verdict.Run) bool { return r.World.Spec == spec }) {
			v.Skipped = append(v.Skipped, spec)
		}
	}
	var rest []*property
	undecided, unseen := 0, 0
	for _, p := range t.Properties {
		row := &property{Property: p}
		var failing []string
		for _, r := range runs {
			res := verdict.Result{Property: p, Verdict: verdict.Inconclusive}
			if i := slices.IndexFunc(r.Results, func(res verdict.Result) bool { return res.Property.Name == p.Name }); i >= 0 {
				res = r.Results[i]
			}
			if row.Results = append(row.Results, newResult(r, res)); res.Verdict == verdict.Fails {
				failing = append(failing, r.World.Spec.Name)
			}
		}
		if i := row.find(verdict.Fails); i >= 0 {
			row.First, row.Where = row.Results[i], where(failing, len(runs))
			v.Failing = append(v.Failing, row)
			continue
		}
		rest = append(rest, row)
		row.Beyond = english.WordSeries(model.Names(slices.DeleteFunc(slices.Clone(v.Skipped), func(w *model.World) bool { return w.Expect[p.Name] == "" })), "and")
		switch i := row.find(verdict.Inconclusive); {
		case i >= 0 && row.Results[i].Partial:
			unseen++
		case i >= 0:
			undecided++
		}
	}
	// What fails in the first world, which is the kindest, matters most.
	slices.SortStableFunc(v.Failing, func(a, b *property) int { return cmp.Compare(a.find(verdict.Fails), b.find(verdict.Fails)) })
	v.Properties = slices.Concat(v.Failing, rest)
	v.conclude(t, undecided, unseen)
	return v
}

// Holds reports whether the property holds in every run.
func (p *property) Holds() bool { return p.find(verdict.Fails) < 0 && p.find(verdict.Inconclusive) < 0 }

// find returns the index of the first run with a verdict, or -1.
func (p *property) find(v verdict.Verdict) int {
	return slices.IndexFunc(p.Results, func(r result) bool { return r.Verdict == v })
}

func where(worlds []string, of int) string {
	if len(worlds) == of && of > 1 {
		return "in every world"
	}
	return "in " + english.WordSeries(worlds, "and")
}

func (v *verdicts) conclude(t *model.Table, undecided, unseen int) {
	total, failing := len(v.Properties), len(v.Failing)
	switch v.Tone = verdict.Inconclusive; {
	case len(t.Unread) > 0:
		v.Headline = "Not checked: this is a draft"
		v.Sentences = []string{fmt.Sprintf("Import left %s of the text unread. The rules concerned are marked with a question mark.", count(len(t.Unread), "part"))}
		return
	case len(v.Runs) == 0:
		v.Headline = "Not checked"
		return
	case failing > 0:
		v.Tone, v.Headline = verdict.Fails, fmt.Sprintf("%d of %d properties %s", failing, total, agree(failing, "fails", "fail"))
		v.Sentences = v.failures()
	case slices.ContainsFunc(v.Properties, func(p *property) bool { return p.Beyond != "" }):
		v.Headline = "Nothing failed here, but the table records failures in longer worlds"
	case undecided+unseen > 0:
		v.Headline = "Nothing failed, but the check is not complete"
	default:
		v.Tone, v.Headline = verdict.Holds, fmt.Sprintf("All %d properties hold", total)
	}
	if undecided > 0 {
		v.Sentences = append(v.Sentences, fmt.Sprintf("%d of %d %s undecided.", undecided, total, agree(undecided, "is", "are")))
	}
	if unseen > 0 {
		v.Sentences = append(v.Sentences, fmt.Sprintf("%d %s that something can happen, which may need a world that was not checked.", unseen, agree(unseen, "claims", "claim")))
	}
	if v.Sentences = append(v.Sentences, v.method()); v.Skipped != nil {
		v.Sentences = append(v.Sentences, "Left out as too long to check here: "+english.WordSeries(model.Names(v.Skipped), "and")+".")
	}
}

func agree(n int, one, many string) string { return english.PluralWord(n, one, many) }

// failures says how many of the failures need no more than the first world.
func (v *verdicts) failures() []string {
	if len(v.Runs) == 1 {
		return nil
	}
	first, early := v.Runs[0].World.Spec.Name, 0
	for _, p := range v.Failing {
		if p.First.World == first {
			early++
		}
	}
	text := fmt.Sprintf("%d %s already in the %s world", early, agree(early, "fails", "fail"), first)
	switch late := len(v.Failing) - early; {
	case early == 0:
		text = fmt.Sprintf("None fails in the %s world", first)
	case late == 0:
		text = agree(early, "It fails", "They all fail") + " already in the " + first + " world"
	default:
		text += fmt.Sprintf(", and %d only in others", late)
	}
	return []string{text + "."}
}

// method says what the verdicts rest on.
func (v *verdicts) method() string {
	var bounds []string
	how := "Every order of events was tried"
	for _, r := range v.Runs {
		if b := r.World.Bounds(); !slices.Contains(bounds, b) {
			bounds = append(bounds, b)
		}
		if r.Random != nil || r.Stopped != "" {
			how = "Only some orders of events were tried"
		}
	}
	text := how + " in " + count(len(v.Runs), "world") + agree(len(v.Runs), " (a kind of network)", " (kinds of network)")
	if slices.ContainsFunc(v.Runs, func(r *verdict.Run) bool { return r.World.Delay > 0 }) {
		return text + ", each within its stated bounds. Where a world has a delay, only the orders that time allows count."
	}
	if len(bounds) > 1 {
		return text + ", each within its stated bounds."
	}
	return text + ", with " + strings.Replace(bounds[0], " in flight", " "+agree(v.Runs[0].World.InFlight, "message", "messages")+" in flight", 1) + "."
}
