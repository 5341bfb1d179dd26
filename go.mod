module github.com/triglot/triglot

go 1.26.0

require (
	github.com/antchfx/xpath v1.3.9
	github.com/dlclark/regexp2/v2 v2.13.3
	github.com/gobwas/glob v1.1.0
	github.com/google/go-cmp v0.7.0
	github.com/itchyny/timefmt-go v0.1.9
	github.com/nlnwa/whatwg-url v0.6.2
	github.com/ohler55/ojg v1.28.9
	github.com/santhosh-tekuri/jsonschema/v6 v6.0.3
	github.com/yuin/goldmark v1.8.7
	golang.org/x/net v0.64.0
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)

require github.com/bits-and-blooms/bitset v1.20.0 // indirect
