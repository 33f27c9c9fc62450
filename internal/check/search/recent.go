package search

// recent remembers the successors that one worker met last, in a table small
// enough for the processor's cache. Neighbours in the queue share many
// successors, since independent events commute, and each one caught here is
// spared a canonical form and a trip to the store.
//
// An empty entry reads as the state of all zeros, which is an initial state and
// so is rightly taken as met.
type recent struct{ keys []uint64 }

const recentBits = 15

// sift drops the keys that were met before, and returns the rest in order.
func (r *recent) sift(keys []uint64, words int) []uint64 {
	if r.keys == nil {
		r.keys = make([]uint64, words<<recentBits)
	}
	kept := 0
	if words == 1 { // the usual case, with no branch to mispredict
		table := (*[1 << recentBits]uint64)(r.keys)
		for _, key := range keys {
			entry := &table[mix(key)>>(64-recentBits)]
			fresh := 0
			if *entry != key {
				fresh = 1
			}
			*entry, keys[kept] = key, key
			kept += fresh
		}
		return keys[:kept]
	}
	for from := 0; from < len(keys); from += words {
		key := keys[from : from+words]
		entry := r.keys[int(hash(key)>>(64-recentBits))*words:][:words]
		var diff uint64
		for i, w := range key {
			diff |= entry[i] ^ w
			entry[i], keys[kept+i] = w, w
		}
		if diff != 0 {
			kept += words
		}
	}
	return keys[:kept]
}
