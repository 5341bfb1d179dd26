package value

import "hash/maphash"

// indexedObject is NewObject for more members than are worth searching in order.
// Records of a hundred fields are common, and are often just copied or passed
// over, so the index waits for the first look-up if it can.
func indexedObject(members []Member) Value {
	l := new(large)
	if mayRepeat(members) {
		members, l.index = indexMembers(members)
	}
	object := plainObject(members)
	l.pages = []page{{elements: object}}
	return l.holding(object)
}

// mayRepeat is false if no key is repeated, and that can be told without a map.
func mayRepeat(members []Member) bool {
	const words, mostMembers = 256, 1024
	if len(members) > mostMembers {
		return true
	}
	var seen [words]uint64 // a bit for the hash of each key so far
	seed := maphash.MakeSeed()
	for i := range members {
		hash := maphash.String(seed, members[i].Key)
		word, bit := &seen[hash/64%words], uint64(1)<<(hash%64)
		if *word&bit != 0 && find(members[:i], members[i].Key) != nil {
			return true
		}
		*word |= bit
	}
	return false
}

// indexMembers merges repeated keys in place, and returns the place of each key.
// If none is repeated, it does not write to members.
func indexMembers(members []Member) (distinct []Member, index map[string]int) {
	index = make(map[string]int, len(members))
	for i, member := range members {
		first, repeated := index[member.Key]
		if !repeated {
			first = len(index)
			index[member.Key] = first
		}
		if first != i {
			members[first] = member
		}
	}
	return members[:len(index)], index
}

// findLarge returns the value of the member that has the given key, or nil.
func (v Value) findLarge(key string) *Value {
	l := v.large()
	if l.find != nil {
		if member, found := l.find(key); found {
			return &member
		}
		return nil
	}
	members := l.pages[0].elements.members()
	l.indexed.Do(func() {
		if l.index == nil {
			_, l.index = indexMembers(members)
		}
	})
	if i, found := l.index[key]; found {
		return &members[i].Value
	}
	return nil
}
