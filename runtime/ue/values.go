package ue

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/runtime/host"
)

// setting is a value that was given for a timer or a config of the table.
type setting struct {
	name, text string
	group      string   // the only one that it is for, or ""
	elements   []string // instead of a name, the XML elements that lead to it
	pos        diag.Pos // in a file
}

// tuning is what the settings come to for one group, by the names in the table.
type tuning struct {
	timers map[string]time.Duration
	config map[string]host.Value
}

// T206 has no setting of its own: it is this one less T207 (TS 24.380 11.1.2).
const talkWarning, talkEnd, talkLimit = "T206", "T207", "OffNetwork/TransmitTimeout"

// ours stand where the texts give no default.
var ours = []setting{{name: "TFP5", text: "10m"}, {name: "queueUsage", text: "true"}}

// names reports whether a setting is for what has a path in the table and a name in TS 24.483.
func (s *setting) names(path, official string) bool {
	_, bare := cutPart(path)
	if s.elements == nil {
		return s.name == path || s.name == bare || s.name+"Limit" == bare || official != "" && s.name == official
	}
	// XML spells a path with other capitals and hyphens, and may join its words in one element.
	want, tail := squeeze(official), ""
	for _, element := range slices.Backward(s.elements) {
		if tail = squeeze(element) + tail; tail == want {
			return true
		}
	}
	return false
}

var separators = strings.NewReplacer("-", "", "/", "")

func squeeze(name string) string { return strings.ToLower(separators.Replace(name)) }

// tune applies the settings for a group, in order. It returns what is wrong with
// those that were named, and apart from that with those found in XML.
func (t *table) tune(given []setting, user, group string) (v tuning, doubts []error, err error) {
	v = tuning{map[string]time.Duration{}, map[string]host.Value{}}
	_, domain, _ := strings.Cut(user, "@")
	for _, s := range append(slices.Clone(ours), setting{name: "organization", text: cmp.Or(domain, user)}) {
		_, _ = t.apply(&s, v) // a revised table need not have them
	}
	for _, timer := range t.Timers {
		if timer.Default > 0 {
			v.timers[timer.Name] = timer.Default
		}
	}
	// A broadcast lasts as long as TFB1 lets it, unless a limit on talking is asked for.
	endless := t.roles[BroadcastCall].floor.Name + "." + talkWarning
	delete(v.timers, endless)
	var limits []setting
	for _, s := range given {
		if s.group != "" && s.group != group {
			continue
		}
		if s.names("", talkLimit) {
			limits = append(limits, s)
			continue
		}
		found, fault := t.apply(&s, v)
		if !found && s.elements == nil {
			fault = fmt.Errorf("unknown setting %q%s", s.name, diag.Suggest(s.name, t.settings))
		}
		doubts, err = s.blame(fault, doubts, err)
	}
	for _, s := range limits {
		doubts, err = s.blame(t.limitTalk(s.text, v), doubts, err)
	}
	for _, timer := range t.Timers {
		if _, bare := cutPart(timer.Name); timer.Own && v.timers[timer.Name] == 0 && timer.Name != endless {
			err = errors.Join(err, fmt.Errorf("table %s gives timer %s no default; set it, as in --timer %[2]s=1s", t.name, bare))
		}
	}
	for _, c := range t.Config {
		if _, bare := cutPart(c.Name); c.Default == nil && c.Type != "bool" && v.config[c.Name].Name == "" && !slices.Contains(ownConfig, bare) {
			err = errors.Join(err, fmt.Errorf("table %s gives %s no default; set it, as in --set %[2]s=VALUE", t.name, bare))
		}
	}
	return v, doubts, err
}

// ownConfig is what the host fills in for each actor.
var ownConfig = []string{"group", "ownSSRC"}

func (s *setting) blame(fault error, doubts []error, err error) ([]error, error) {
	if fault != nil && s.pos.File != "" {
		fault = diag.Error{Pos: s.pos, Message: fault.Error()}
	}
	if fault != nil && s.elements != nil {
		return append(doubts, fault), err
	}
	return doubts, errors.Join(err, fault)
}

func (t *table) apply(s *setting, v tuning) (found bool, err error) {
	for _, timer := range t.Timers {
		if _, bare := cutPart(timer.Name); timer.Own && s.names(timer.Name, timer.Setting) {
			d, err := parseDuration(bare, s.text, timer.Default)
			if found = true; err != nil {
				return true, err
			}
			v.timers[timer.Name] = d
		}
	}
	for _, c := range t.Config {
		if _, bare := cutPart(c.Name); s.names(c.Name, c.Setting) && !slices.Contains(ownConfig, bare) {
			value, err := parseValue(c, bare, s.text)
			if found = true; err != nil {
				return true, err
			}
			v.config[c.Name] = value
		}
	}
	return found, nil
}

func (t *table) limitTalk(text string, v tuning) error {
	limit, err := parseDuration(talkLimit, text, 0)
	for i := 0; i < callKinds && err == nil; i++ {
		floor := t.roles[i].floor.Name + "."
		if warning := v.timers[floor+talkEnd]; limit <= warning {
			err = fmt.Errorf("%s is %v, and must be longer than %s, which is %v", talkLimit, limit, talkEnd, warning)
		} else {
			v.timers[floor+talkWarning] = limit - warning
		}
	}
	return err
}

// timerNames lists the timers that can be set.
func (t *table) timerNames() []string {
	names := map[string]bool{}
	for _, timer := range t.Timers {
		if _, bare := cutPart(timer.Name); timer.Own {
			names[bare] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

func (t *table) settingNames() []string {
	names := append(t.timerNames(), talkLimit)
	for _, timer := range t.Timers {
		names = append(names, timer.Setting)
	}
	for _, c := range t.Config {
		_, bare := cutPart(c.Name)
		names = append(names, bare, c.Setting)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" || slices.Contains(ownConfig, name) })
}

// parseDuration takes 3s, PT3S or a number. That is of seconds, but of milliseconds
// for a timer whose default is under a second.
func parseDuration(name, text string, usual time.Duration) (time.Duration, error) {
	spelt, unit := text, "seconds"
	if 0 < usual && usual < time.Second {
		unit = "milliseconds"
	}
	if xmlSeconds.MatchString(text) {
		spelt += map[string]string{"seconds": "s", "milliseconds": "ms"}[unit]
	} else if xmlDuration.MatchString(text) {
		spelt = strings.ToLower(text[len("PT"):])
	}
	d, err := time.ParseDuration(spelt)
	if err != nil {
		return 0, fmt.Errorf("%s is %q; give a number of %s, or a duration such as 3s or PT3S", name, text, unit)
	}
	return d, checkDuration(name, d)
}

func checkDuration(name string, d time.Duration) error {
	if d < shortestTimer {
		return fmt.Errorf("timer %s is %v, and must be at least %v", name, d, shortestTimer)
	}
	return nil
}

func parseValue(c host.ValueInfo, name, text string) (host.Value, error) {
	switch c.Type {
	case "bool":
		b, err := strconv.ParseBool(text)
		if err != nil {
			err = fmt.Errorf("%s is %q; give true or false", name, text)
		}
		return host.Bool(c.Name, b), err
	case "int":
		n, err := strconv.ParseInt(text, 10, 32)
		if least := int64(strings.Count(name, "Limit")); err != nil || n < least {
			err = fmt.Errorf("%s is %q; give a whole number from %d", name, text, least)
		}
		return host.Number(c.Name, n), err
	case "duration":
		d, err := parseDuration(name, text, 0)
		return host.Duration(c.Name, d), err
	case "text", "identity", "opaque":
		return host.Text(c.Name, text), nil
	}
	if !slices.Contains(c.Options, text) {
		return host.Value{}, fmt.Errorf("%s is a %s, which %q is not%s", name, c.Type, text, diag.Suggest(text, c.Options))
	}
	return host.Text(c.Name, text), nil
}

// pastMaximum words the timers that are set past the maximum in their table.
func (t *table) pastMaximum(v tuning) (warnings []string) {
	for _, timer := range t.Timers {
		if _, bare := cutPart(timer.Name); timer.Maximum > 0 && v.timers[timer.Name] > timer.Maximum {
			warnings = append(warnings, fmt.Sprintf("timer %s is set to %g s, past its maximum of %g s in %s", bare, v.timers[timer.Name].Seconds(), timer.Maximum.Seconds(), t.name))
		}
	}
	return warnings
}
