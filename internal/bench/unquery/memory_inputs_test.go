//go:build linux

package unquery

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/triglot/triglot/internal/testkit"
)

// memoryCase is an input of about the size of the orders, and a query that
// reads all of it.
type memoryCase struct {
	name, template string
	input          func(orders int) []byte
	copies         int // beyond the first
	isCSV          bool
}

func memoryCases() []memoryCase {
	const everything = `{"#return:**":"$count"}`
	return []memoryCase{
		{name: "lines", template: group, input: Orders},
		{name: "lines-x10", template: group, input: Orders, copies: 9},
		{name: "array", template: groupRows, input: ordersArray},
		{name: "array-whole", template: everything, input: ordersArray},
		{name: "object", template: everything, input: func(n int) []byte { return object(shortMembers(n)) }},
		{name: "object-repeats", template: everything, input: func(n int) []byte { return object(bytes.Repeat(shortMembers(n/2), 2)) }},
		{name: "object-join", template: `{"#return:ids[]":"$sum(/table.$(.))"}`, input: idsAndTable},
		{name: "string", template: everything, input: ordersAndString},
		{name: "csv", template: groupRows, input: longCSV, isCSV: true},
		{name: "csv-1252", template: groupRows, input: legacyCSV, isCSV: true},
		{name: "csv-utf16", template: groupRows, input: wideCSV, isCSV: true},
	}
}

// An order takes as much text as 28 short members, or 2.7 rows of CSV.
const orderSize, membersPerOrder = 365, 28

func shortMembers(orders int) (members []byte) {
	for i := range orders * membersPerOrder {
		members = fmt.Appendf(members, `"k%d":1,`, i)
	}
	return members
}

func object(members []byte) []byte { return fmt.Appendf(nil, `{%s"last":1}`, members) }

// idsAndTable looks up keys from all over an object of short members.
func idsAndTable(orders int) []byte {
	const stride = 1_000_003
	var ids []byte
	for i := range orders / 2 {
		ids = fmt.Appendf(ids, `"k%d",`, i*stride%(orders*membersPerOrder))
	}
	return fmt.Appendf(nil, `{"ids":[%s"last"],"table":%s}`, ids, object(shortMembers(orders)))
}

func ordersAndString(orders int) []byte {
	return fmt.Appendf(nil, `{"orders":%s,"text":"%s"}`, ordersArray(orders/4), bytes.Repeat([]byte("x"), orders*orderSize*3/4))
}

func longCSV(orders int) []byte { return OrdersCSV(orders * 27 / 10) }

func legacyCSV(orders int) []byte {
	return bytes.ReplaceAll(longCSV(orders), []byte("echo"), []byte("\xE9cho"))
}

func wideCSV(orders int) []byte {
	return testkit.EncodeUTF16(binary.LittleEndian, "\uFEFF"+string(longCSV(orders/2)))
}
