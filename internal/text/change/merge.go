package change

import "slices"

// merge makes in the specification's clause the changes that lead from a CR's base
// to its result. The base may leave text out, and may be of another version. Drift
// is where the base differs from the specification, but for what it says it omits.
func merge(spec, base, result []unit) (merged []unit, drift []Line) {
	inSpec, inResult := align(base, spec, unit.key), align(base, result, unit.exactKey)
	s, r := 0, 0
	// What the CR inserts, and what only the specification has, waits for the next
	// unit that both have. An elision says which of the two comes first.
	var early, late []unit
	elided := false
	take := func(units ...unit) {
		for _, u := range units {
			if u.changed = true; elided {
				late = append(late, u)
			} else {
				early = append(early, u)
			}
		}
	}
	flush := func(upTo int) {
		for _, u := range spec[s:upTo] {
			if !elided {
				drift = append(drift, Line{Old: u.text, Depth: depthOf(u)})
			}
		}
		merged = slices.Concat(merged, early, spec[s:upTo], late)
		s, early, late, elided = upTo, nil, nil, false
	}
	for i, u := range base {
		var now []unit
		if m := inResult[i]; m != unmatched {
			take(result[r:m]...)
			now, r = result[m:m+1], m+1
		} else if !slices.ContainsFunc(inResult[i:], func(m int) bool { return m != unmatched }) && u.isElision() {
			take(result[r:]...)
			r = len(result)
		}
		kept := now != nil && now[0].exactKey() == u.exactKey() && now[0].first().Level == u.first().Level
		switch m := inSpec[i]; {
		case m == unmatched && u.isElision():
			elided = true
		case m == unmatched:
			if drift = append(drift, Line{New: u.text, Depth: depthOf(u)}); !kept {
				take(now...)
			}
		default:
			if flush(m); spec[m].key() != u.key() {
				drift = append(drift, Line{Old: spec[m].text, New: u.text, Depth: depthOf(u)})
			}
			if s++; kept {
				merged = append(merged, spec[m])
			} else {
				take(now...)
			}
		}
	}
	take(result[r:]...)
	flush(len(spec))
	return slices.DeleteFunc(merged, func(u unit) bool { return u.changed && u.isElision() }), drift
}

// overlay is merge for a CR that marks no change. Its text replaces the clause's,
// but where it says that it leaves some out.
func overlay(spec, result []unit) (merged []unit) {
	inSpec := align(result, spec, unit.key)
	s := 0
	for i, u := range result {
		switch m := inSpec[i]; {
		case m == unmatched && u.isElision():
			end := len(spec)
			if next := slices.IndexFunc(inSpec[i:], func(m int) bool { return m != unmatched }); next >= 0 {
				end = inSpec[i+next]
			}
			merged, s = append(merged, spec[s:end]...), end
		case m != unmatched && spec[m].key() == u.key() && (u.first().Level == 0 || u.first().Level == spec[m].first().Level):
			merged, s = append(merged, spec[m]), m+1
		default:
			u.changed = true
			merged, s = append(merged, u), max(s, m+1)
		}
	}
	return merged
}
