package console

import (
	"errors"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/ue"
)

// Commands lists what can be typed.
const Commands = "group, private URI, talk, stop, emergency, peril, normal, alert, cancel, call, accept, reject, release, floor, status, counters, help, quit"

// requests are the commands that act on one group or private call, in the order in which they are offered.
var requests = []ue.Request{
	ue.Broadcast, ue.Accept, ue.Reject, ue.Talk, ue.Stop, ue.Release, ue.Join, ue.Normal, ue.Cancel, ue.Emergency, ue.Peril, ue.Alert,
}

func (c *console) obey(words []string) (quit bool) {
	if len(words) == 0 {
		return false
	}
	name := strings.ToLower(words[0])
	r := ue.Request(name)
	if name == "floor" {
		r = ue.Talk
	}
	switch known := slices.Contains(requests, r); {
	case known && len(words) <= 2:
		c.request(r, strings.Join(words[1:], ""))
	case known:
		c.note("error", "%s takes at most one group or user", name)
	case name == "private":
		c.private(words[1:])
	case name == "quit":
		return true
	case name == "counters":
		c.counters()
	case name == "help":
		c.note("help", "%s; name the group or user after a command if it could mean several; private also takes manual and emergency", Commands)
	case name == "status":
		c.status()
	default:
		c.note("error", "unknown command %.40q%s", words[0], diag.Suggest(name, strings.Split(strings.Replace(Commands, " URI", "", 1), ", ")))
	}
	return false
}

func (c *console) private(words []string) {
	if len(words) == 0 {
		c.note("error", "private needs a user, as in \"private sip:bob@example.org\"")
		return
	}
	var o ue.PrivateOptions
	for _, word := range words[1:] {
		switch options := []string{"automatic", "manual", "emergency"}; strings.ToLower(word) {
		case options[0], "auto":
			o.Manual = false
		case options[1]:
			o.Manual = true
		case options[2]:
			o.Emergency = true
		default:
			c.note("error", "private takes a user, and then manual or emergency, not %.40q%s", word, diag.Suggest(word, options))
			return
		}
	}
	c.failed(c.ue.CallPrivately(c.fullName(words[0]), o))
}

// fullName gives a bare name the scheme and domain of this UE's user.
func (c *console) fullName(name string) string {
	if _, domain, ok := strings.Cut(c.user, "@"); ok && strings.HasPrefix(c.user, "sip:") && !strings.ContainsAny(name, ":@") {
		return "sip:" + name + "@" + domain
	}
	return name
}

// shortName is the reverse of fullName, and safe to print.
func (p *printer) shortName(user string) string {
	_, domain, _ := strings.Cut(p.user, "@")
	if name, ok := strings.CutSuffix(user, "@"+domain); ok && strings.HasPrefix(name, "sip:") && len(name) > len("sip:") {
		user = name[len("sip:"):]
	}
	return safetext.Text(user)
}

func (c *console) failed(err error) bool {
	if err != nil && !errors.Is(err, ue.ErrRefused) { // the UE reports a refusal itself
		c.note("error", "%v", err)
	}
	return err != nil
}

// target is a group, or the user of a private call in progress.
type target struct {
	id, name string
	private  bool
}

func (c *console) targets() (all []target) {
	for _, peer := range c.ue.Peers() {
		if s, err := c.ue.Standings(peer); err == nil && s[0].Active {
			all = append(all, target{peer, c.shortName(peer), true})
		}
	}
	for _, g := range c.groups {
		all = append(all, target{id: g.ID, name: c.short[g.ID]})
	}
	return all
}

// meant returns what a request is for: the one that is named, or else those where it
// can be obeyed. Of those a private call goes first.
func (c *console) meant(r ue.Request, name string) []target {
	all := c.targets()
	matches := slices.DeleteFunc(slices.Clone(all), func(t target) bool {
		return name != t.id && name != t.name && (name != "" || !c.ue.Can(t.id, r))
	})
	switch {
	case len(matches) > 0 && matches[0].private && name == "":
		return slices.DeleteFunc(matches, func(t target) bool { return !t.private })
	case len(matches) == 0 && name == "" && len(c.groups) == 1: // so that it says why not
		return all[len(all)-1:]
	case name == "" && all[0].private && (r == ue.Emergency || r == ue.Peril): // never a group's by mistake
		return all[:1]
	}
	return matches
}

func (c *console) request(r ue.Request, name string) (obeyed bool) {
	switch matches := c.meant(r, name); {
	case len(matches) == 0 && name != "":
		var names []string
		for _, t := range c.targets() {
			names = append(names, t.name)
		}
		c.note("error", "this UE has no group %.80q%s", name, diag.Suggest(name, names))
	case len(matches) == 0:
		c.note("refused", "no group allows %s now; name one to see why", r)
	case len(matches) > 1:
		c.note("error", "%s could mean %d %s; name one, as in \"%[1]s %[4]s\"", r, len(matches), map[bool]string{true: "calls", false: "groups"}[matches[0].private], matches[0].name)
	default:
		return !c.failed(c.ue.Do(matches[0].id, r, c.sources...))
	}
	return false
}

// offered leaves out talk in a broadcast, which has no turns, and while the button is down.
func (c *console) offered(t target) (names []string) {
	all, _ := c.ue.Standings(t.id)
	mayTalk := slices.ContainsFunc(all, func(s ue.Standing) bool { return s.Type != "" && s.Kind != ue.BroadcastCall && !s.Pressed })
	for _, r := range requests {
		if c.ue.Can(t.id, r) && (r != ue.Talk || mayTalk) {
			names = append(names, string(r))
		}
	}
	return names
}

var ofBroadcasts = []string{"call", "accept", "reject", "release"}

// status prints a line for each group's broadcast, and one for whatever else is going on.
func (c *console) status() {
	for _, t := range c.targets() {
		all, _ := c.ue.Standings(t.id)
		for _, s := range all {
			e := ue.Event{Kind: "status", State: s.State, Floor: s.Floor, Call: s.Call}
			if !t.private {
				e.Group = t.id
			}
			switch offered := c.offered(t); {
			case s.Kind == ue.BroadcastCall:
				e.Text = strings.Join(slices.DeleteFunc(offered, func(name string) bool { return !slices.Contains(ofBroadcasts, name) }), ", ")
			case !s.Active && len(s.Alerts) == 0:
				continue
			case s.Kind == ue.EmergencyAlert:
				e.Standing, e.Text = &s, c.summary(s)
			default:
				e.Standing, e.Text = &s, c.summary(s)+" ["+strings.Join(offered, ", ")+"]"
			}
			c.print(lineOf(e))
		}
	}
}

// summary words a call's type, who has the floor and who waits for it; or the alerts.
func (c *console) summary(s ue.Standing) string {
	names := func(users []string) string {
		users = slices.Clone(users)
		for i, user := range users {
			if users[i] = c.shortName(user); user == c.user {
				users[i] = "you"
			}
		}
		return strings.Join(users, ", ")
	}
	if s.Kind == ue.EmergencyAlert {
		if s.Active {
			s.Alerts = append([]string{c.user}, s.Alerts...)
		}
		return "ALERT: " + names(s.Alerts)
	}
	text := strings.ReplaceAll(s.Type, "_", " ")
	if !strings.Contains(text, "EMERGENCY") && !strings.Contains(text, "PERIL") {
		text = s.Kind.String() + " call"
	}
	if s.Peer != "" {
		text += " with " + c.shortName(s.Peer)
	}
	if s.Talker != "" {
		text += " | floor: " + names([]string{s.Talker})
	} else if s.Floor != "" {
		text += " | floor: free"
	}
	if len(s.Queue) > 0 {
		text += " | queue: " + names(s.Queue)
	}
	return text
}
