package gen

import "pgregory.net/rapid"

var records = grammar{
	"record": {`{«n»«x»«k»«s»«t»«l»«o»"id":0}`},
	"inner":  {`{«n»«k»"id":1}`, `{«n»«x»«k»«s»"id":2}`, `{«n»«x»«k»«l»"id":3}`},
	"n":      {`"n":1,`, `"n":2,`, `"n":3,`, `"n":0,`, `"n":-2,`, `"n":7,`, `"n":2.5,`, `"n":«mixed»,`, ``},
	"x":      {`"x":«extreme»,`, `"x":«extreme»,`, `"x":«extreme»,`, `"x":«extreme»,`, `"x":«mixed»,`, ``},
	"k":      {`"k":"a",`, `"k":"a",`, `"k":"b",`, `"k":"b",`, `"k":"c",`, `"k":"n",`, `"k":2,`, ``},
	"s":      {`"s":«mixed»,`, `"s":«mixed»,`, `"s":"b",`, ``},
	"t":      {`"t":"2024-03-05",`, `"t":"2024-05-01T10:00:00Z",`, `"t":"2001-01-01",`, `"t":1709596800,`, ``},
	"l":      {`"l":[],`, `"l":[«inner»],`, `"l":[«inner»,«inner»],`, `"l":[«inner»,«inner»],`, `"l":[«inner»,«mixed»,«inner»],`, ``},
	"o":      {``, `"o":«inner»,`, `"o":«inner»,`, `"o":«inner»,`, `"o":«mixed»,`},
	"mixed":  {`null`, `null`, `""`, `"a"`, `"é,b"`, `"10"`, `"9"`, `"1st"`, `10`, `2.0`, `true`, `false`, `[]`, `[1,null]`, `{}`},
	"extreme": {
		"1", "-1", "0.1", "0.2", "1e16", "-1e16", "1e308", "1e308", "-1e308", "5e-324", "9007199254740993", "9223372036854775807",
		"9223372036854775807", "-9223372036854775808", "18446744073709551615", "18446744073709551614", "-36893488147419103233",
	},
}

// Record generates objects whose fields mostly hold one kind of value: small
// numbers in n, awkward ones in x, a key to group by in k, anything in s, a
// time in t, and more records in the array l and the object o.
func Record() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string { return writer{t, records}.expand("record", 7) })
}
