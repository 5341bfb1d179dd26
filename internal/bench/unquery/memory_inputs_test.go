//go:build linux

package unquery

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/triglot/triglot/internal/testkit"
)

// memoryCase is an input, and a query that reads all of it.
type memoryCase struct {
	name, template string
	input          func(orders int) []byte
	isCSV          bool
}

// memoryCases returns the jobs, at their usual size and at ten times that, and
// then documents of about the size of the orders that must be held whole.
func memoryCases() (cases []memoryCase) {
	for _, job := range Jobs() {
		generate := job.Format.generator()
		cases = append(cases,
			memoryCase{job.Name, job.Template, generate, job.Format == CSV},
			memoryCase{job.Name + "-x10", job.Template, func(n int) []byte { return generate(10 * n) }, job.Format == CSV})
	}
	const everything = `{"#return:**":"$count"}`
	return append(cases, []memoryCase{
		{name: "numbers", template: `{"#return:[]":"$sum(.)"}`, input: numbers},
		{name: "whole-array", template: everything, input: ordersArray},
		{name: "whole-numbers", template: everything, input: numbers},
		{name: "whole-object", template: everything, input: func(n int) []byte { return object(shortMembers(n)) }},
		{name: "whole-repeats", template: everything, input: func(n int) []byte { return object(bytes.Repeat(shortMembers(n/2), 2)) }},
		{name: "whole-join", template: `{"#return:ids[]":"$sum(/table.$(.))"}`, input: idsAndTable},
		{name: "whole-string", template: everything, input: ordersAndString},
		{name: "whole-csv", template: everything, input: longCSV, isCSV: true},
		{name: "whole-csv-1252", template: everything, input: legacyCSV, isCSV: true},
		{name: "whole-csv-utf16", template: everything, input: wideCSV, isCSV: true},
	}...)
}

func numbers(orders int) []byte {
	return fmt.Appendf(nil, "[%s0]", bytes.Repeat([]byte("123,"), orders*orderSize/4))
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
