package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/internal/base/diag"
	"example.com/shall/runtime/groups"
	"example.com/shall/runtime/ue"
)

// ueSettings are the flags that make a ue.Config. They win over the files.
type ueSettings struct {
	flags                   ue.Config
	group                   ue.Group
	ids, addresses, configs []string
	service, policy         string
	timers                  timerFlag
}

func (s *ueSettings) register(cmd *cobra.Command) {
	s.timers = timerFlag{}
	flags := cmd.Flags()
	flags.StringVar(&s.flags.User, "user", "", "this user's `URI`")
	flags.StringArrayVar(&s.ids, "group", nil, "a group's `URI`; may be repeated (default those in the files)")
	flags.StringArrayVar(&s.addresses, "address", nil, "the multicast `IP` address: one for all groups, or one for each")
	flags.StringArrayVar(&s.configs, "config", nil, "read a settings, TS 24.484 or TS 24.481 `FILE`; may be repeated")
	flags.StringVar(&s.policy, "groups", "", "obey the broadcast-group policy in `FILE`")
	flags.StringVar(&s.service, "service", "", "the service's `NAME`: mcptt or mcvideo (default mcptt, or mcvideo if there is video)")
	flags.StringVar(&s.flags.Table, "table", "", "run the built-in `TABLE` (default mcptt-broadcast or mcvideo-broadcast-aligned)")
	flags.BoolVar(&s.flags.AckRequired, "ack", false, "ask the user before joining a call")
	flags.BoolVar(&s.flags.ReceiveOnly, "receive-only", false, "take away the right to start a broadcast")
	flags.Var(s.timers, "timer", "set TFB1, TFB2, TFB3 or T203; may be repeated")
	flags.Uint16Var(&s.group.MediaPort, "media-port", 0, "send speech to `PORT`, video to PORT+2 and floor control to PORT+4 (default 5004)")
	flags.Uint8Var((*uint8)(&s.group.MediaPriority), "priority", 0, "the per-packet priority `N`, from 1 to 8 (default 5)")
	flags.DurationVar(&s.flags.Margin, "margin", 0, "the pause before a call's first frame and after its last (default 250ms)")
	flags.IntVar(&s.flags.MaxRate, "max-rate", 0, "take at most `N` messages a second from one sender (default 200)")
}

func (s *ueSettings) config(cmd *cobra.Command) (ue.Config, error) {
	c, err := loadConfig(s.configs, s.timers)
	if err := cmp.Or(err, atLeastOne(cmd, "media-port", "priority", "max-rate")); err != nil {
		return c, err
	}
	given := cmd.Flags().Changed
	c.User, c.Margin, c.MaxRate = cmp.Or(s.flags.User, c.User), cmp.Or(s.flags.Margin, c.Margin), cmp.Or(s.flags.MaxRate, c.MaxRate)
	if given("service") || given("table") {
		c.Service, c.Table = ue.Service(strings.ToLower(s.service)), s.flags.Table
	}
	if given("ack") {
		c.AckRequired = s.flags.AckRequired
	}
	if given("receive-only") {
		c.ReceiveOnly = s.flags.ReceiveOnly
	}
	if c.User == "" {
		return c, usageError(cmd, errors.New("no user is given: add --user, such as sip:alice@example.org"))
	}
	if s.policy != "" {
		if err := s.obey(&c); err != nil {
			return c, err
		}
	}
	if len(s.ids) > 0 {
		c.Groups = chooseGroups(c.Groups, s.ids)
	}
	if len(c.Groups) == 0 || slices.ContainsFunc(c.Groups, func(g ue.Group) bool { return g.ID == "" }) {
		return c, usageError(cmd, errors.New("no group ID is given: add --group, such as sip:fire@example.org"))
	}
	return c, s.setGroups(cmd, c.Groups)
}

// chooseGroups returns the groups with these IDs, as the files describe them. A
// group document that names no group describes any.
func chooseGroups(known []ue.Group, ids []string) []ue.Group {
	byID := map[string]ue.Group{}
	for _, g := range known {
		byID[g.ID] = g
	}
	chosen := make([]ue.Group, len(ids))
	for i, id := range ids {
		chosen[i] = cmp.Or(byID[id], byID[""])
		chosen[i].ID = id
	}
	return chosen
}

func (s *ueSettings) setGroups(cmd *cobra.Command, all []ue.Group) error {
	if n := len(s.addresses); n > 1 && n != len(all) {
		return fmt.Errorf("--address is given %d times, and the number of groups is %d; give one for all, or one for each", n, len(all))
	}
	for i := range all {
		g := &all[i]
		if len(s.addresses) > 0 {
			var err error
			text := s.addresses[i%len(s.addresses)]
			if g.Address, err = netip.ParseAddr(text); err != nil {
				return fmt.Errorf("--address %q: give an IP address with no port, such as 239.255.0.1", text)
			}
		} else if !g.Address.IsValid() {
			return usageError(cmd, fmt.Errorf("group %s has no multicast address: add --address, such as 239.255.0.1", g.ID))
		}
		g.MediaPort = cmp.Or(s.group.MediaPort, g.MediaPort)
		g.SignallingPriority, g.MediaPriority = cmp.Or(s.group.MediaPriority, g.SignallingPriority), cmp.Or(s.group.MediaPriority, g.MediaPriority)
	}
	return nil
}

// obey reads the groups file, and takes from it the full IDs and the addresses.
// If nothing else names the groups, they are those that the user is affiliated to.
func (s *ueSettings) obey(c *ue.Config) (err error) {
	if c.Policy, _, err = groups.Load(s.policy); err != nil {
		return err
	}
	p := c.Policy
	defined := map[string]groups.Group{}
	var names []string
	for _, g := range p.Groups() {
		defined[p.Short(g.ID)], names = g, append(names, p.Short(g.ID))
	}
	if len(s.ids) == 0 {
		for _, g := range c.Groups {
			s.ids = append(s.ids, g.ID)
		}
	}
	if len(s.ids) == 0 {
		for _, g := range p.Affiliations(c.User) {
			if g.Address.IsValid() || len(s.addresses) > 0 {
				s.ids = append(s.ids, g.ID)
			}
		}
	}
	if len(s.ids) == 0 {
		return fmt.Errorf("%s: %s is affiliated to no group that has an address; check --user, or add --group and --address", s.policy, c.User)
	}
	for i := range c.Groups {
		c.Groups[i].ID = cmp.Or(defined[p.Short(c.Groups[i].ID)].ID, c.Groups[i].ID)
	}
	for i, id := range s.ids {
		g, ok := defined[p.Short(id)]
		if !ok {
			return fmt.Errorf("%s: no group %q%s", s.policy, id, diag.Suggest(p.Short(id), names))
		}
		members := p.Members(g.ID)
		if at := slices.IndexFunc(members, func(m string) bool { return p.Short(m) == p.Short(c.User) }); at >= 0 {
			c.User = members[at]
		} else if p.Short(g.Creator) == p.Short(c.User) && g.Kind == groups.Temporary {
			c.User = g.Creator
		} else {
			return fmt.Errorf("%s: %s is not a member of %s", s.policy, c.User, p.Short(g.ID))
		}
		s.ids[i] = g.ID
	}
	c.Groups = chooseGroups(c.Groups, s.ids)
	for i, g := range c.Groups {
		c.Groups[i].Address = cmp.Or(g.Address, defined[p.Short(g.ID)].Address)
	}
	return nil
}
