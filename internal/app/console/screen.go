package console

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/shall/runtime/ue"
)

// talkKey, on an empty line, is the talk button. readLines passes it on as a line of its own.
const talkKey = " "

// A terminal tells of no key's release, only of its repeats. So a tap presses the
// button and the next lets go, and a key that is held lets go when its repeats stop.
const firstRepeat, lastRepeat = 700 * time.Millisecond, 250 * time.Millisecond

type talkButton struct {
	last   time.Time
	talked bool             // the last tap pressed it
	lifted <-chan time.Time // nil unless the key is being held
}

func (c *console) tap() {
	b := &c.button
	since := time.Since(b.last)
	if b.last = time.Now(); since < lastRepeat/2 || b.talked && since < firstRepeat {
		if b.talked {
			b.lifted = time.After(lastRepeat)
		}
		return
	}
	if b.talked = !c.pressed(); !b.talked {
		c.request(ue.Stop, "")
	} else if slices.ContainsFunc(c.targets(), c.inCall) || c.request(ue.Join, "") {
		c.request(ue.Talk, "")
	}
}

func (c *console) lift() {
	if c.button = (talkButton{}); c.pressed() {
		c.request(ue.Stop, "")
	}
}

func (c *console) inCall(t target) bool {
	all, _ := c.ue.Standings(t.id)
	return slices.ContainsFunc(all, func(s ue.Standing) bool {
		return s.Kind != ue.EmergencyAlert && (s.Floor != "" || s.Active && s.Kind != ue.BroadcastCall)
	})
}

func (c *console) pressed() bool {
	return slices.ContainsFunc(c.targets(), func(t target) bool {
		all, _ := c.ue.Standings(t.id)
		return slices.ContainsFunc(all, func(s ue.Standing) bool { return s.Pressed })
	})
}

// routine reports whether an event is a repeat that changes nothing, which a person is spared.
func (c *console) routine(e ue.Event) bool {
	if e.Kind != ue.Step || e.Standing == nil {
		return false
	}
	key, now := fmt.Sprint(e.Group, e.Standing.Kind), fmt.Sprint(e.Standing.Peer, e.Standing.State, e.Standing.Type, e.Call)
	same := c.shown[key] == now
	c.shown[key] = now
	return same && e.State == e.Standing.State && !strings.HasPrefix(e.Trigger, "user ")
}

// prompt shows the calls in progress, and offers what the states allow while there is room.
func (c *console) prompt() string {
	var going, choices []string
	targets := c.targets()
	for _, t := range targets {
		label := ""
		if len(c.groups) > 1 && !t.private {
			label = " " + t.name
		}
		all, _ := c.ue.Standings(t.id)
		for _, s := range all {
			switch {
			case s.Kind == ue.BroadcastCall || !s.Active && len(s.Alerts) == 0:
			case s.Kind == ue.EmergencyAlert:
				going = append(going, strings.TrimSpace(label+" "+c.summary(s)))
			default:
				going = append(going, strings.TrimSpace(label+" "+s.State+" "+c.summary(s)))
			}
		}
		if s, _ := c.ue.Status(t.id); len(c.groups) == 1 && !t.private && (len(going) == 0 || s.Call != ue.Call{}) {
			going = append(going, s.State)
		}
		for _, name := range c.offered(t) {
			if len(choices) <= mostOffered && !slices.Contains(choices, name+label) && (name != string(ue.Broadcast) || !c.inCall(t) && !targets[0].private) {
				choices = append(choices, name+label)
			}
		}
	}
	head := []rune(strings.Join(going, " | "))
	if room := max(c.width-30, 30); len(head) > room {
		head = append(head[:room-3], []rune("...")...)
	}
	for n, more := len(choices), []string{"quit"}; ; n, more = n-1, []string{"..."} {
		text := strings.TrimSpace(string(head) + " [" + strings.Join(slices.Concat(choices[:n], more), ", ") + "]>")
		if n == 0 || n <= mostOffered && len(text) < c.width-typingRoom {
			return text + " "
		}
	}
}

const mostOffered, typingRoom = 6, 10
