package ue

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/runtime/transport"
)

// Load lays a file over the configuration: a settings file, or the XML of a UE's
// initial configuration (TS 24.484) or of a group (TS 24.481). What the file
// leaves out stays as it was, and groups are matched by ID. The error lists each
// fault as file:line:column, and then the configuration is unchanged.
func (c *Config) Load(path string) error {
	data, err := textfile.Read(path, yamltree.MaxBytes)
	if err != nil {
		return err
	}
	s := settings{Config: *c}
	s.Groups, s.Timers = slices.Clone(c.Groups), map[string]time.Duration{}
	maps.Copy(s.Timers, c.Timers)
	if isXML(data) {
		err = s.readXML(path, data)
	} else {
		err = s.readYAML(path, data)
	}
	if err = cmp.Or(err, s.Errs.Err()); err == nil {
		*c = s.Config
	}
	return err
}

// settings is a configuration that a file is being laid over.
type settings struct {
	Config
	yamltree.Reader
}

func (s *settings) readYAML(path string, data []byte) error {
	root, err := yamltree.Parse(path, data)
	if err != nil {
		return err
	}
	s.Keys(root, "a settings file", "format!", "user", "service", "table", "ack", "receive only", "margin", "max rate", "timers", "groups")
	if n := root.Get("format"); n != nil && s.Text(n) != "1" {
		s.Fail(n, "format %q is not known to this version, which reads format 1", n.Text)
	}
	if n := root.Get("user"); n != nil {
		s.User = s.Text(n)
		s.check(n, checkID("user", s.User))
	}
	if service, table := root.Get("service"), root.Get("table"); service != nil || table != nil {
		s.Service, s.Table = Service(strings.ToLower(s.Text(service))), s.Text(table)
		_, err := findTable(s.Service, s.Table)
		s.check(cmp.Or(table, service), err)
	}
	if n := root.Get("ack"); n != nil {
		s.AckRequired = s.Bool(n)
	}
	if n := root.Get("receive only"); n != nil {
		s.ReceiveOnly = s.Bool(n)
	}
	s.Margin = cmp.Or(s.Duration(root.Get("margin")), s.Margin)
	s.MaxRate = cmp.Or(s.Int(root.Get("max rate"), 1, 1e9), s.MaxRate)
	for _, e := range s.Entries(root.Get("timers")) {
		if d := s.Duration(e.Value); d > 0 {
			s.setTimer(e.Key, e.Key.Text, d)
		}
	}
	seen := map[string]bool{}
	for _, n := range s.Items(root.Get("groups")) {
		s.Keys(n, "a group", "id!", "address", "media port", "signalling priority", "media priority")
		id := n.Get("id")
		if id == nil {
			continue
		}
		if s.check(id, checkID("group", s.Text(id))); seen[id.Text] {
			s.Fail(id, "group %q is given twice", id.Text)
		}
		seen[id.Text] = true
		s.setGroup(id.Text, n)
	}
	return nil
}

func (s *settings) check(n *yamltree.Node, err error) {
	if err != nil {
		s.Fail(n, "%v", err)
	}
}

func (s *settings) setTimer(n *yamltree.Node, name string, d time.Duration) {
	s.Timers[name] = d
	s.check(n, checkTimer(tables[0], name, d))
}

// setGroup takes a group's settings from a mapping with the settings file's keys.
func (s *settings) setGroup(id string, keys *yamltree.Node) {
	i := slices.IndexFunc(s.Groups, func(g Group) bool { return g.ID == id })
	if i < 0 {
		i, s.Groups = len(s.Groups), append(s.Groups, Group{ID: id})
	}
	g := &s.Groups[i]
	if n := keys.Get("address"); n != nil {
		var err error
		if g.Address, err = netip.ParseAddr(s.Text(n)); err != nil {
			s.check(n, fmt.Errorf("%q is not an IP address", n.Text))
		} else {
			s.check(n, checkAddress(g.Address))
		}
	}
	if port := s.Int(keys.Get("media port"), lowestPort, highestMediaPort); port >= lowestPort {
		g.MediaPort = uint16(port)
		s.check(keys.Get("media port"), checkMediaPort(g.MediaPort))
	}
	priority := func(key string) transport.Priority {
		return transport.Priority(s.Int(keys.Get(key), 1, lowestPriority))
	}
	g.SignallingPriority = cmp.Or(priority("signalling priority"), g.SignallingPriority)
	g.MediaPriority = cmp.Or(priority("media priority"), g.MediaPriority)
}
