package groups

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.com/shall/internal/base/diag"
)

// New checks a configuration and resolves its hierarchy, in time linear in its
// size. The error lists everything that is wrong.
func New(c Config) (*Policy, error) {
	var errs []error
	p := resolve(c, func(_ place, message string) { errs = append(errs, errors.New(message)) })
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	return p, nil
}

// place says where in a groups file a fault lies: under a top-level key, in one
// entry of it, under one of that entry's keys, at one item.
type place struct {
	section string
	entry   int
	key     string
	item    int
}

func inGroup(g int, key string, item int) place { return place{"groups", g, key, item} }

type resolver struct {
	*Policy
	report func(place, string)
	faults int
	may    map[Kind]map[string]bool // who may create each kind
}

func resolve(c Config, report func(place, string)) *Policy {
	r := resolver{Policy: &Policy{config: c}, report: report}
	r.expand()
	r.index()
	r.authorise()
	for g := range r.nodes {
		r.shape(g)
		r.link(g)
	}
	r.measure()
	r.roles()
	return r.Policy
}

func (r *resolver) fail(at place, format string, args ...any) {
	r.faults++
	message := fmt.Sprintf(format, args...)
	if at.section == "groups" {
		message = "group " + r.name(at.entry) + ": " + message
	}
	r.report(at, message)
}

func (p *Policy) name(group int) string { return p.Short(p.config.Groups[group].ID) }

func (p *Policy) fullAll(ids []string) []string {
	ids = slices.Clone(ids)
	for i, id := range ids {
		ids[i] = p.Full(id)
	}
	return ids
}

// expand replaces the configuration by a copy with full IDs, which the caller
// can no longer change.
func (r *resolver) expand() {
	c := &r.config
	c.Users, c.Administrators, c.Creators, c.Groups = r.fullAll(c.Users), r.fullAll(c.Administrators), maps.Clone(c.Creators), slices.Clone(c.Groups)
	for kind, users := range c.Creators {
		c.Creators[kind] = r.fullAll(users)
	}
	for i := range c.Groups {
		g := &c.Groups[i]
		g.ID, g.Creator, g.Kind = r.Full(g.ID), r.Full(g.Creator), cmp.Or(g.Kind, Ordinary)
		for _, list := range []*[]string{&g.Members, &g.Groups, &g.Broadcasters, &g.Supervisors, &g.Terminate} {
			*list = r.fullAll(*list)
		}
		if g.Area != nil {
			g.Area = new(*g.Area)
		}
	}
}

func (r *resolver) index() {
	c := r.config
	r.users, r.listed = make(map[string]int, len(c.Users)), make([][]int, len(c.Users))
	r.groups, r.nodes = make(map[string]int, len(c.Groups)), make([]node, len(c.Groups))
	if strings.ContainsAny(c.Domain, "@ ") || strings.HasPrefix(c.Domain, "sip:") {
		r.fail(place{section: "domain"}, "the domain %q is not a host name such as example.org", c.Domain)
	}
	for u, id := range c.Users {
		r.declare(place{section: "users", entry: u}, r.users, id)
	}
	for g, group := range c.Groups {
		r.declare(inGroup(g, "id", 0), r.groups, group.ID)
		if _, taken := r.users[group.ID]; taken {
			r.fail(inGroup(g, "id", 0), "a user has the same ID; rename one")
		}
	}
}

func (r *resolver) declare(at place, index map[string]int, id string) {
	if id == "" || strings.ContainsFunc(id, func(c rune) bool { return c == ' ' || c == ',' || !unicode.IsPrint(c) }) {
		r.fail(at, "%q is not an ID, which is a name or URI with no space or comma; write a list as [a, b]", r.Short(id))
	}
	if _, again := index[id]; again {
		r.fail(at, "%s is declared twice; remove one", r.Short(id))
		return
	}
	index[id] = at.entry
}

// find looks an ID up among the users or groups.
func (r *resolver) find(at place, what string, index map[string]int, id string) (int, bool) {
	const hinted = 20 // a hint reads every name, which would be slow for thousands of faults
	i, ok := index[id]
	switch {
	case ok:
	case r.faults < hinted:
		r.fail(at, "%v", r.unknown(what, index, id))
	default:
		r.fail(at, "unknown %s %q", what, r.Short(id))
	}
	return i, ok
}

func (p *Policy) unknown(what string, index map[string]int, id string) error {
	return &lazyError{func() string {
		known := make([]string, 0, len(index))
		for other := range index {
			known = append(known, p.Short(other))
		}
		slices.Sort(known)
		return fmt.Sprintf("unknown %s %q%s", what, p.Short(id), diag.Suggest(p.Short(id), known))
	}}
}

// lazyError is worded only if it is read. A suggestion costs a pass over every
// ID, and a UE may be asked about a flood of made-up ones.
type lazyError struct{ text func() string }

func (e *lazyError) Error() string { return e.text() }

// authorise works out who may create what (R-5.2.2-003, R-6.6.3-001).
func (r *resolver) authorise() {
	for i, id := range r.config.Administrators {
		r.find(place{section: "administrators", entry: i}, "user", r.users, id)
	}
	r.may = map[Kind]map[string]bool{}
	for _, kind := range kinds {
		r.may[kind] = map[string]bool{}
		for i, id := range r.config.Creators[kind] {
			r.find(place{section: "may create", key: string(kind), item: i}, "user", r.users, id)
		}
		for _, id := range slices.Concat(r.config.Administrators, r.config.Creators[kind]) {
			r.may[kind][id] = true
		}
	}
}

// shape checks that a group has what its kind needs, and nothing else.
func (r *resolver) shape(g int) {
	group := r.config.Groups[g]
	refuse := func(wrong bool, key, format string, args ...any) {
		if wrong {
			r.fail(inGroup(g, key, 0), format, args...)
		}
	}
	const mark = "an ordinary group has no %s; mark it with kind: group-broadcast or user-broadcast"
	switch group.Kind {
	case Ordinary:
		refuse(len(group.Groups) > 0, "groups", mark, "groups beneath it")
		refuse(len(group.Broadcasters) > 0, "broadcasters", mark, "broadcasters")
		refuse(group.TerminateAll || len(group.Terminate) > 0, "terminate", mark, "calls to terminate")
	case UserBroadcast:
		refuse(len(group.Members)+len(group.Groups) == 0, "id", "it is empty; give it members or groups")
		refuse(len(group.Terminate) > 0, "terminate", "a user-broadcast group terminates all calls or none")
	case GroupBroadcast:
		refuse(len(group.Groups) == 0, "id", "it is empty; give it groups")
	case Temporary:
		refuse(len(group.Groups) < 2, "groups", "a temporary group is made from two or more groups (R-6.6.3-001)")
		const only = "only the creator of a temporary group transmits on it (R-6.6.3-002); remove the %s"
		refuse(len(group.Broadcasters) > 0, "broadcasters", only, "broadcasters")
		refuse(len(group.Supervisors) > 0, "supervisors", only, "supervisors")
		refuse(group.ManualAffiliation, "affiliation", "members are not told of a temporary group, so cannot affiliate to it; set this on its groups")
	default:
		refuse(true, "kind", "unknown kind %q%s", group.Kind, diag.Suggest(string(group.Kind), kindNames()))
		return
	}
	refuse(len(group.Members) > 0 && (group.Kind == GroupBroadcast || group.Kind == Temporary), "members",
		"a %s group holds groups, not users; put them in an ordinary group beneath it", group.Kind)
	refuse(group.Address.IsValid() && !group.Address.IsMulticast(), "address", "%s is not a multicast address, such as 239.1.1.1", group.Address)
	err := group.Area.check()
	refuse(err != nil, "area", "%v", err)
	if group.Creator == "" {
		refuse(group.Kind != Ordinary, "id", "a %s group needs a creator", group.Kind)
	} else if _, ok := r.find(inGroup(g, "creator", 0), "user", r.users, group.Creator); ok {
		refuse(!r.may[group.Kind][group.Creator], "creator",
			`%s may not create %s groups: that takes an administrator, or an entry under "may create"`, r.Short(group.Creator), group.Kind)
	}
}

func kindNames() []string {
	var names []string
	for _, k := range kinds {
		names = append(names, string(k))
	}
	return names
}

// holds says which kinds may stand directly beneath which (R-5.2.2-002).
var holds = map[Kind][]Kind{
	GroupBroadcast: {Ordinary, GroupBroadcast},
	Temporary:      {Ordinary, GroupBroadcast},
	UserBroadcast:  {UserBroadcast},
}

func (r *resolver) link(g int) {
	group, n := r.config.Groups[g], &r.nodes[g]
	// Groups are linked in order, so a repeat shows as the last entry of a back list.
	once := func(at place, id string, back *[]int) bool {
		if len(*back) > 0 && (*back)[len(*back)-1] == g {
			r.fail(at, "%s is listed twice; remove one", r.Short(id))
			return false
		}
		*back = append(*back, g)
		return true
	}
	for i, id := range group.Members {
		at := inGroup(g, "members", i)
		if _, isGroup := r.groups[id]; isGroup {
			r.fail(at, `%s is a group; list it under "groups"`, r.Short(id))
		} else if u, ok := r.find(at, "user", r.users, id); ok && once(at, id, &r.listed[u]) {
			n.members = append(n.members, u)
		}
	}
	for i, id := range group.Groups {
		at := inGroup(g, "groups", i)
		child, ok := r.find(at, "group", r.groups, id)
		if !ok || !once(at, id, &r.nodes[child].parents) {
			continue
		}
		n.children = append(n.children, child)
		if kind := r.config.Groups[child].Kind; holds[group.Kind] != nil && slices.Contains(kinds, kind) && !slices.Contains(holds[group.Kind], kind) {
			r.fail(at, "a %s group cannot hold the %s group %s", group.Kind, kind, r.Short(id))
		}
	}
}

// roles checks what needs the whole hierarchy.
func (r *resolver) roles() {
	above := map[int]map[int]bool{} // by user, as one dispatcher may serve thousands of groups
	for g, group := range r.config.Groups {
		members := func(key string, ids []string) {
			for i, id := range ids {
				u, ok := r.find(inGroup(g, key, i), "user", r.users, id)
				if ok && above[u] == nil {
					above[u] = r.above(r.listed[u]...)
				}
				if ok && !above[u][g] {
					r.fail(inGroup(g, key, i), "%s is not a member of it or of a group beneath it, and only members broadcast (R-5.2.1-001)", r.Short(id))
				}
			}
		}
		if group.Kind != Temporary {
			members("broadcasters", group.Broadcasters)
			members("supervisors", group.Supervisors)
		}
		for i, id := range group.Terminate {
			if h, ok := r.find(inGroup(g, "terminate", i), "group", r.groups, id); ok && (h == g || !r.above(h)[g]) {
				r.fail(inGroup(g, "terminate", i), "%s is not beneath it, so it cannot terminate that group's calls", r.Short(id))
			}
		}
	}
}
