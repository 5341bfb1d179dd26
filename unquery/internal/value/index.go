package value

// indexedObject is NewObject for more members than are worth searching in order.
func indexedObject(members []Member) Value {
	index, distinct := make(map[string]int, len(members)), members[:0]
	for _, member := range members {
		if first, repeated := index[member.Key]; repeated {
			distinct[first].Value = member.Value
		} else {
			index[member.Key] = len(distinct)
			distinct = append(distinct, member)
		}
	}
	object := plainObject(distinct)
	l := &large{pages: []page{{elements: object}}, index: index}
	return l.holding(object)
}

// findLarge returns the value of the member that has the given key, or nil.
func (v Value) findLarge(key string) *Value {
	l := v.large()
	if l.find != nil {
		if member, found := l.find(key); found {
			return &member
		}
	} else if i, found := l.index[key]; found {
		return &l.pages[0].elements.members()[i].Value
	}
	return nil
}
