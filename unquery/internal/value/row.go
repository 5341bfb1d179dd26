package value

// BorrowObject returns an object that uses members in place, and that Keep will
// copy. No key may be repeated. It is for the rows of a table.
func BorrowObject(members []Member) Value {
	var v Value
	if len(members) <= maxUnindexed {
		v = plainObject(members)
	} else {
		v = NewObject(members)
	}
	v.info |= isBorrowed
	return v
}
