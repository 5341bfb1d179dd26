package unquery

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/check"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/syntax"
)

// Severity says whether a [Diagnostic] stops a template from compiling.
type Severity string

// The severities.
const (
	SeverityError   Severity = "error"   // Compile refuses the template
	SeverityWarning Severity = "warning" // it compiles, but probably does not do what was meant
)

// Diagnostic is one problem in a template.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	Line     int      `json:"line"`             // in the template file, from 1
	Column   int      `json:"column"`           // in characters, from 1
	Member   string   `json:"member,omitempty"` // the key of the innermost member, up to 200 characters
	Message  string   `json:"message"`
}

// String returns the diagnostic as template:line:column: severity: message.
func (d Diagnostic) String() string {
	return fmt.Sprintf("template:%d:%d: %s: %s", d.Line, d.Column, d.Severity, d.Message)
}

func newDiagnostic(severity Severity, pos syntax.Pos, member, message string) Diagnostic {
	return Diagnostic{severity, pos.Line, pos.Column, fmt.Sprintf("%.200s", member), message}
}

// Check returns all the problems of a template in the order of the file, up to
// 100 of each severity. Give it the options that [Compile] and [Query.With] will
// get, so that it knows the functions and variables. Compile succeeds exactly
// when no diagnostic is an error. Check's own error reports a bad option.
func Check(template []byte, opts ...Option) (diagnostics []Diagnostic, err error) {
	defer panics.Catch(&err)
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	tree, err := syntax.Parse(template, s.syntaxOptions()...)
	if err == nil {
		_, err = eval.Compile(tree, s.externals(), s.limits.MaxRegexTime)
	}
	faults, ok := templateFaults(err)
	if !ok {
		return nil, err
	}
	diagnostics = []Diagnostic{} // so that none is [] in JSON
	for _, fault := range faults {
		diagnostics = append(diagnostics, newDiagnostic(SeverityError, fault.Pos, fault.Member, fault.Message))
	}
	if tree != nil {
		for _, warning := range check.Template(tree, slices.Sorted(maps.Keys(s.variables))) {
			diagnostics = append(diagnostics, newDiagnostic(SeverityWarning, warning.Pos, warning.Member, warning.Message))
		}
	}
	slices.SortStableFunc(diagnostics, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return diagnostics, nil
}

// templateFaults reports false for an error that is not the template's fault.
func templateFaults(err error) (faults syntax.ErrorList, ok bool) {
	if faults, ok = errors.AsType[syntax.ErrorList](err); ok {
		return faults, true
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return syntax.ErrorList{fault}, true
	}
	return nil, err == nil
}
