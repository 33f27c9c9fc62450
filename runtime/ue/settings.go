package ue

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/tablefile"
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
	s.Groups, s.Timers, s.Peers, s.loaded = slices.Clone(c.Groups), map[string]time.Duration{}, maps.Clone(c.Peers), slices.Clone(c.loaded)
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
	s.Keys(root, "a settings file", "format!", "user", "service", "table", "ack", "receive only", "margin", "max rate", "floor priority", "timers", "settings", "peers", "groups")
	if n := root.Get("format"); n != nil && s.Text(n) != "1" {
		s.Fail(n, "format %q is not known to this version, which reads format 1", n.Text)
	}
	if n := root.Get("user"); n != nil {
		s.User = s.Text(n)
		s.check(n, checkID("user", s.User))
	}
	if service, table := root.Get("service"), root.Get("table"); service != nil || table != nil {
		s.Service, s.Table = Service(strings.ToLower(s.Text(service))), s.Text(table)
		if s.Table != "" && !slices.Contains(tablefile.Builtin(), s.Table) && !filepath.IsAbs(s.Table) && strings.ContainsAny(s.Table, `./\`) {
			s.Table = filepath.Join(filepath.Dir(path), s.Table)
		}
		_, err := findTable(s.Service, s.Table, nil)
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
	if n := root.Get("floor priority"); n != nil {
		s.FloorPriority = uint8(s.Int(n, 0, highestFloorPriority))
	}
	s.readSettings(root.Get("settings"), "")
	for _, e := range s.Entries(root.Get("peers")) {
		s.setPeer(e.Key, e.Value)
	}
	seen := map[string]bool{}
	for _, n := range s.Items(root.Get("groups")) {
		s.Keys(n, "a group", "id!", "address", "media port", "signalling priority", "media priority", "settings")
		id := n.Get("id")
		if id == nil {
			continue
		}
		if s.check(id, checkID("group", s.Text(id))); seen[id.Text] {
			s.Fail(id, "group %q is given twice", id.Text)
		}
		seen[id.Text] = true
		s.setGroup(id.Text, n)
		s.readSettings(n.Get("settings"), id.Text)
	}
	return nil
}

func (s *settings) check(n *yamltree.Node, err error) {
	if err != nil {
		s.Fail(n, "%v", err)
	}
}

// tables returns those whose names a file may use: the one that is named so far, and
// the built-in ones, since a later file or a flag may change the service.
func (s *settings) tables() (all []*table) {
	for _, name := range []string{s.Table, wholeOf(MCPTT), wholeOf(MCVideo)} {
		if t, err := findTable("", name, nil); err == nil {
			all = append(all, t)
		}
	}
	return all
}

func (s *settings) setTimer(n *yamltree.Node, name string, d time.Duration) {
	s.Timers[name] = d
	s.check(n, checkTimer(name, d, s.tables()...))
}

// readSettings leaves the checks for when the table is known.
func (s *settings) readSettings(n *yamltree.Node, group string) {
	for _, e := range s.Entries(n) {
		s.add(setting{name: e.Key.Text, text: s.Text(e.Value), group: group, pos: e.Key.Pos}, e.Key.Text)
	}
}

// add lets a setting win over a timer of that name from an earlier file.
func (s *settings) add(given setting, name string) {
	if s.loaded = append(s.loaded, given); given.group == "" {
		delete(s.Timers, name[strings.LastIndex(name, "/")+1:])
	}
}

func (s *settings) setPeer(user, address *yamltree.Node) {
	a, err := netip.ParseAddr(s.Text(address))
	if s.check(user, checkID("peer", user.Text)); err != nil {
		s.Fail(address, "%q is not an IP address", address.Text)
		return
	}
	if s.check(address, checkPeer(a)); s.Peers == nil {
		s.Peers = map[string]netip.Addr{}
	}
	s.Peers[user.Text] = a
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
