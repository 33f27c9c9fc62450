package groups

import (
	"net/netip"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/base/yamltree"
)

// A groups file may be this many times the size of a table: 16 MiB.
const fileScale = 16

// maxLevels limits B1 and B2 in a file.
const maxLevels = 1000

// Load reads a groups file: the policy, and the situation under its "now" key.
// The error lists what is wrong, each fault as file:line:column.
func Load(path string) (*Policy, Situation, error) {
	data, err := textfile.Read(path, fileScale*yamltree.MaxBytes)
	if err != nil {
		return nil, Situation{}, err
	}
	root, err := yamltree.ParseLarge(path, data, fileScale)
	if err != nil {
		return nil, Situation{}, err
	}
	var r reader
	c := r.config(root)
	if len(r.Errs) > 0 && (root.Get("users") == nil || root.Get("groups") == nil) {
		return nil, Situation{}, r.Errs.Err() // every reference would be reported as unknown
	}
	p := resolve(c, func(at place, message string) { r.Fail(locate(root, at), "%s", message) })
	now := r.situation(p, root.Get("now"))
	if len(r.Errs) > 0 {
		return nil, Situation{}, r.Errs.Err()
	}
	return p, now, nil
}

// locate returns the node of a place, or the nearest that the file has.
func locate(n *yamltree.Node, at place) *yamltree.Node {
	descend := func(key string, item int) {
		if next := n.Get(key); next != nil {
			if n = next; item < len(n.Items) {
				n = n.Items[item]
			}
		}
	}
	descend(at.section, at.entry)
	descend(at.key, at.item)
	return n
}

type reader struct{ yamltree.Reader }

func (r *reader) config(n *yamltree.Node) Config {
	r.Keys(n, "a groups file", "format!", "domain", "levels", "release 13", "users!", "administrators", "may create", "groups!", "now")
	if format := n.Get("format"); format != nil && r.Text(format) != "1" {
		r.Fail(format, "format %q is not known; this program reads format 1", format.Text)
	}
	c := Config{
		Domain: r.Text(n.Get("domain")), B1: 1, B2: 1, Release13: r.Bool(n.Get("release 13")),
		Users: r.Texts(n.Get("users")), Administrators: r.Texts(n.Get("administrators")), Creators: map[Kind][]string{},
	}
	levels := n.Get("levels")
	r.Keys(levels, "levels", "B1", "B2")
	for key, limit := range map[string]*int{"B1": &c.B1, "B2": &c.B2} {
		if value := levels.Get(key); value != nil {
			*limit = r.Int(value, 1, maxLevels)
		}
	}
	r.Keys(n.Get("may create"), `"may create"`, kindNames()...)
	for _, kind := range kinds {
		c.Creators[kind] = r.Texts(n.Get("may create").Get(string(kind)))
	}
	if groups := n.Get("groups"); groups != nil && groups.Kind == yamltree.Map && groups.Get("id") == nil {
		r.Fail(groups, `groups is a list; start each group with "- id: NAME"`)
		return c
	}
	for _, item := range r.Items(n.Get("groups")) {
		c.Groups = append(c.Groups, r.group(item))
	}
	return c
}

func (r *reader) group(n *yamltree.Node) Group {
	r.Keys(n, "a group", "id!", "kind", "creator", "address", "members", "groups", "broadcasters", "supervisors", "affiliation", "terminate", "area")
	g := Group{
		ID: r.Text(n.Get("id")), Kind: Kind(r.Text(n.Get("kind"))), Creator: r.Text(n.Get("creator")),
		Members: r.Texts(n.Get("members")), Groups: r.Texts(n.Get("groups")),
		Broadcasters: r.Texts(n.Get("broadcasters")), Supervisors: r.Texts(n.Get("supervisors")),
		ManualAffiliation: r.either(n.Get("affiliation"), "automatic", "manual"), Area: r.area(n.Get("area")),
	}
	if address := n.Get("address"); address != nil {
		var err error
		if g.Address, err = netip.ParseAddr(r.Text(address)); err != nil {
			r.Fail(address, "expected a multicast address with no port, such as 239.1.1.1, found %q", address.Text)
		}
	}
	// Only a list names groups, so that a group may be called "all".
	if terminate := n.Get("terminate"); terminate != nil && terminate.Kind == yamltree.List {
		g.Terminate = r.Texts(terminate)
	} else if terminate != nil {
		text := r.Text(terminate)
		if g.TerminateAll = text == "all"; text != "all" && text != "none" {
			r.Fail(terminate, "expected all, none, or a list of groups in brackets, found %q", text)
		}
	}
	return g
}

// either reports whether a node, which is one of two words, is the second.
func (r *reader) either(n *yamltree.Node, first, second string) bool {
	text := r.Text(n)
	if n != nil && text != first && text != second {
		r.Fail(n, "unknown value %q%s", text, diag.Suggest(text, []string{first, second}))
	}
	return text == second
}

func (r *reader) area(n *yamltree.Node) *Area {
	if n == nil {
		return nil
	}
	faults := len(r.Errs)
	r.Keys(n, "an area", "centre!", "radius!")
	centre, radius := r.point(n.Get("centre")), r.distance(n.Get("radius"))
	if centre == nil || len(r.Errs) > faults {
		return nil
	}
	return &Area{*centre, radius}
}

func (r *reader) point(n *yamltree.Node) *Point {
	if n == nil {
		return nil
	}
	at, ok := parsePoint(r.Texts(n))
	if !ok {
		r.Fail(n, "expected [latitude, longitude] in degrees with decimal points, such as [43.62, 7.05]")
		return nil
	}
	if err := at.check(); err != nil {
		r.Fail(n, "%v", err)
		return nil
	}
	return &at
}

func (r *reader) distance(n *yamltree.Node) float64 {
	if n == nil {
		return 0
	}
	metres, err := parseDistance(r.Text(n))
	if err != nil {
		r.Fail(n, "%v", err)
	}
	return metres
}

func (r *reader) situation(p *Policy, n *yamltree.Node) Situation {
	const reported = 100 // each unknown ID costs a search for the likely one
	r.Keys(n, `"now"`, "calls", "users", "range")
	now := Situation{Range: r.distance(n.Get("range")), Users: map[string]Presence{}}
	for _, item := range r.Items(n.Get("calls")) {
		r.Keys(item, "a call", "group!", "originator", "broadcast", "emergency", "participants", "area")
		c := Call{
			Group: r.Text(item.Get("group")), Originator: r.Text(item.Get("originator")),
			Broadcast: r.Bool(item.Get("broadcast")), Emergency: r.Bool(item.Get("emergency")),
			Participants: r.Texts(item.Get("participants")), Area: r.area(item.Get("area")),
		}
		if c.Group != "" && len(r.Errs) < reported {
			if err := p.checkCall(c); err != nil {
				r.Fail(item, "%v", err)
			}
		}
		now.Calls = append(now.Calls, c)
	}
	for _, item := range r.Items(n.Get("users")) {
		r.Keys(item, "a user's presence", "id!", "at", "network", "affiliated")
		id := p.Full(r.Text(item.Get("id")))
		presence := Presence{r.either(item.Get("network"), "on", "off"), r.point(item.Get("at")), r.Texts(item.Get("affiliated"))}
		if id == "" || len(r.Errs) >= reported {
			continue
		}
		if _, again := now.Users[id]; again {
			r.Fail(item, "%s is listed twice; join the two entries", p.Short(id))
		} else if err := p.checkPresence(id, presence); err != nil {
			r.Fail(item, "%v", err)
		}
		now.Users[id] = presence
	}
	return now
}
