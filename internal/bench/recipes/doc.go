// Package recipes runs the jq programs of Unquery's manual with gojq, and checks
// that each gives the result that stands beside it. Package unquery's own tests
// run the templates.
package recipes
