package console

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/runtime/groups"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// Settings make a ue.Config. Those that are set win over the files.
type Settings struct {
	Files                    []string // settings files and XML, in order
	Policy                   string   // a groups file
	User, Service, Table     string
	Groups, Addresses        []string // one address for all groups, or one for each
	AckRequired, ReceiveOnly *bool
	Timers                   map[string]time.Duration
	MediaPort                uint16
	Priority                 uint8
	Margin                   time.Duration
	MaxRate                  int
	FloorPriority            *uint8
	Set, Peers               []string // as NAME=VALUE, and URI=IP
}

// MissingError says which flag to add.
type MissingError string

func (e MissingError) Error() string { return string(e) }

// Load reads the files in order, and lays the timers over them.
func (s Settings) Load() (ue.Config, error) {
	c := ue.Config{Timers: map[string]time.Duration{}}
	for _, path := range s.Files {
		if err := c.Load(path); err != nil {
			return c, err
		}
	}
	maps.Copy(c.Timers, s.Timers)
	c.Settings = map[string]string{}
	for _, pair := range s.Set {
		name, value, ok := strings.Cut(pair, "=")
		if c.Settings[name] = value; !ok {
			return c, fmt.Errorf("--set %q: give NAME=VALUE, such as queueUsage=false", pair)
		}
	}
	return c, nil
}

// Config returns the whole configuration.
func (s Settings) Config() (ue.Config, error) {
	c, err := s.Load()
	if err != nil {
		return c, err
	}
	c.User, c.Margin, c.MaxRate = cmp.Or(s.User, c.User), cmp.Or(s.Margin, c.Margin), cmp.Or(s.MaxRate, c.MaxRate)
	c.AckRequired, c.ReceiveOnly = *cmp.Or(s.AckRequired, &c.AckRequired), *cmp.Or(s.ReceiveOnly, &c.ReceiveOnly)
	if s.Service != "" || s.Table != "" {
		c.Service, c.Table = ue.Service(strings.ToLower(s.Service)), s.Table
	}
	c.FloorPriority = *cmp.Or(s.FloorPriority, &c.FloorPriority)
	if err := s.setPeers(&c); err != nil {
		return c, err
	}
	if c.User == "" {
		return c, MissingError("no user is given: add --user, such as sip:alice@example.org")
	}
	if s.Groups = slices.Clone(s.Groups); s.Policy != "" {
		if err := s.obey(&c); err != nil {
			return c, err
		}
	}
	if len(s.Groups) > 0 {
		c.Groups = chooseGroups(c.Groups, s.Groups)
	}
	if len(c.Groups) == 0 || slices.ContainsFunc(c.Groups, func(g ue.Group) bool { return g.ID == "" }) {
		return c, MissingError("no group ID is given: add --group, such as sip:fire@example.org")
	}
	return c, s.setGroups(c.Groups)
}

func (s Settings) setPeers(c *ue.Config) error {
	if c.Peers == nil {
		c.Peers = map[string]netip.Addr{}
	}
	for _, pair := range s.Peers {
		at := strings.LastIndex(pair, "=")
		address, err := netip.ParseAddr(pair[at+1:])
		if at < 0 || err != nil {
			return fmt.Errorf("--peer %q: give a user and an IP address with no port, such as sip:bob@example.org=192.0.2.7", pair)
		}
		c.Peers[pair[:at]] = address
	}
	return nil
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

func (s *Settings) setGroups(all []ue.Group) error {
	if n := len(s.Addresses); n > 1 && n != len(all) {
		return fmt.Errorf("--address is given %d times, and the number of groups is %d; give one for all, or one for each", n, len(all))
	}
	priority := transport.Priority(s.Priority)
	for i := range all {
		g := &all[i]
		if len(s.Addresses) > 0 {
			var err error
			text := s.Addresses[i%len(s.Addresses)]
			if g.Address, err = netip.ParseAddr(text); err != nil {
				return fmt.Errorf("--address %q: give an IP address with no port, such as 239.255.0.1", text)
			}
		} else if !g.Address.IsValid() {
			return MissingError(fmt.Sprintf("group %s has no multicast address: add --address, such as 239.255.0.1", g.ID))
		}
		g.MediaPort = cmp.Or(s.MediaPort, g.MediaPort)
		g.SignallingPriority, g.MediaPriority = cmp.Or(priority, g.SignallingPriority), cmp.Or(priority, g.MediaPriority)
	}
	return nil
}

// obey reads the groups file, and takes from it the full IDs and the addresses.
// If nothing else names the groups, they are those that the user is affiliated to.
func (s *Settings) obey(c *ue.Config) (err error) {
	if c.Policy, _, err = groups.Load(s.Policy); err != nil {
		return err
	}
	p := c.Policy
	defined := map[string]groups.Group{}
	var names []string
	for _, g := range p.Groups() {
		defined[p.Short(g.ID)], names = g, append(names, p.Short(g.ID))
	}
	if len(s.Groups) == 0 {
		for _, g := range c.Groups {
			s.Groups = append(s.Groups, g.ID)
		}
	}
	if len(s.Groups) == 0 {
		for _, g := range p.Affiliations(c.User) {
			if g.Address.IsValid() || len(s.Addresses) > 0 {
				s.Groups = append(s.Groups, g.ID)
			}
		}
	}
	if len(s.Groups) == 0 {
		return fmt.Errorf("%s: %s is affiliated to no group that has an address; check --user, or add --group and --address", s.Policy, c.User)
	}
	for i := range c.Groups {
		c.Groups[i].ID = cmp.Or(defined[p.Short(c.Groups[i].ID)].ID, c.Groups[i].ID)
	}
	for i, id := range s.Groups {
		g, ok := defined[p.Short(id)]
		if !ok {
			return fmt.Errorf("%s: no group %q%s", s.Policy, id, diag.Suggest(p.Short(id), names))
		}
		members := p.Members(g.ID)
		if at := slices.IndexFunc(members, func(m string) bool { return p.Short(m) == p.Short(c.User) }); at >= 0 {
			c.User = members[at]
		} else if p.Short(g.Creator) == p.Short(c.User) && g.Kind == groups.Temporary {
			c.User = g.Creator
		} else {
			return fmt.Errorf("%s: %s is not a member of %s", s.Policy, c.User, p.Short(g.ID))
		}
		s.Groups[i] = g.ID
	}
	c.Groups = chooseGroups(c.Groups, s.Groups)
	for i, g := range c.Groups {
		c.Groups[i].Address = cmp.Or(g.Address, defined[p.Short(g.ID)].Address)
	}
	return nil
}
