package syntax

import (
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/internal/builtin"
)

func (p *printer) expr(expr Expr) {
	switch e := expr.(type) {
	case *Null:
		p.write("null")
	case *Bool:
		p.write(strconv.FormatBool(e.Value))
	case *Int:
		p.write(strconv.FormatInt(e.Value, 10))
	case *Float:
		p.float(e, 'f') // expressions have no exponents
	case *String:
		p.write(quote(e.Value, "'"))
	case *Date:
		p.write("$D", quote(e.Text, "'"))
	case *Current:
		p.write(".")
	case *Field, *Index, *Lookup:
		if name, ok := firstName(e); ok && strings.Contains(name, "`") {
			p.write("(.).") // in quotes, a first name would be a string
		}
		p.path(e)
	case *Rebase:
		p.write(string(e.Origin))
		p.exprIn(!isPrimary(e.X), e.X)
	case *Var:
		p.write("%", e.Name)
	case *Binary:
		p.exprIn(precedence(e.X) < precedence(e), e.X)
		p.write(" ", string(e.Op), " ")
		p.exprIn(precedence(e.Y) <= precedence(e), e.Y)
	case *If:
		p.write("$if(")
		list(p, []Node{e.Cond, e.Then, e.Else}, ", ", p.node)
		p.write(")")
	case *Builtin:
		p.applied("$"+e.Name, e.Args...)
	case *Call:
		p.call(e)
	}
}

// exprIn prints expr, in parentheses if asked.
func (p *printer) exprIn(parentheses bool, expr Expr) {
	if parentheses {
		p.applied("", expr)
	} else {
		p.expr(expr)
	}
}

// applied prints name(args), or the name alone if there are none.
func (p *printer) applied(name string, args ...Expr) {
	p.write(name)
	if len(args) > 0 {
		p.write("(")
		list(p, args, ", ", p.expr)
		p.write(")")
	}
}

// float prints a long integer as its digits, and any other number so that it
// cannot be read as an integer.
func (p *printer) float(f *Float, format byte) {
	if f.Digits != "" {
		p.write(f.Digits)
		return
	}
	text := strconv.FormatFloat(f.Value, format, -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	p.write(text)
}

func (p *printer) call(call *Call) {
	if builtin.Reserved(call.Name) || !call.External && p.notYetDefined[call.Name] && len(call.Args) == 0 {
		p.write("$call(", call.Name, ")")
		return
	}
	p.applied("$"+call.Name, call.Args...)
}

// path prints a chain of steps, and whatever other expression it starts from.
func (p *printer) path(expr Expr) {
	switch e := expr.(type) {
	case *Field:
		p.pathBefore(e, e.X, ".")
		if e.X == nil && (e.Name == "true" || e.Name == "false" || e.Name != "" && isDigit(e.Name[0])) {
			p.write(quote(e.Name, "`'"))
		} else {
			p.write(wordOrQuoted(e.Name, "`'"))
		}
	case *Index:
		p.pathBefore(e, e.X, "")
		p.write("[")
		p.expr(e.Index)
		p.write("]")
	case *Lookup:
		p.pathBefore(e, e.X, ".")
		p.applied("$", e.Path)
	default:
		p.expr(e)
	}
}

// pathBefore prints x, from which step leads on.
func (p *printer) pathBefore(step, x Expr, separator string) {
	switch x.(type) {
	case nil:
		return
	case *Binary, *Int, *Float:
		p.exprIn(true, x)
	case *Rebase:
		// Without parentheses, (/a).b would be read back as /(a.b).
		index, isIndex := step.(*Index)
		p.exprIn(!isIndex || isConstant(index), x)
	default:
		p.path(x)
	}
	p.write(separator)
}

// firstName returns the name with which a chain of steps starts, if it has one.
func firstName(expr Expr) (string, bool) {
	switch e := expr.(type) {
	case *Field:
		if e.X == nil {
			return e.Name, true
		}
		return firstName(e.X)
	case *Index:
		return firstName(e.X)
	case *Lookup:
		return firstName(e.X)
	}
	return "", false
}

// isPrimary reports whether expr can follow /, ../ or << without parentheses.
func isPrimary(expr Expr) bool {
	switch e := expr.(type) {
	case *Binary:
		return false
	case *Field:
		return isPlainPath(e)
	case *Index:
		return e.X == nil || isPlainPath(e)
	case *Lookup:
		return e.X == nil
	}
	return true
}

func isPlainPath(expr Expr) bool {
	switch e := expr.(type) {
	case *Field:
		return e.X == nil && !strings.Contains(e.Name, "`") || isPlainPath(e.X)
	case *Index:
		return isConstant(e) && isPlainPath(e.X)
	}
	return false
}

func isConstant(index *Index) bool {
	n, ok := index.Index.(*Int)
	return ok && n.Value >= 0
}

// precedence is higher for a node that binds more tightly.
func precedence(node Node) int {
	switch n := node.(type) {
	case *Or:
		return 1
	case *And:
		return 2
	case *Binary:
		if n.Op == OpAdd || n.Op == OpSub {
			return 1
		}
		return 2
	}
	return 3
}

func (p *printer) cond(cond Cond) {
	switch c := cond.(type) {
	case *Or:
		p.junction(c, c.X, " | ", c.Y)
	case *And:
		p.junction(c, c.X, " & ", c.Y)
	case *Not:
		p.write("!")
		_, isNot := c.X.(*Not)
		p.condIn(!isNot, c.X)
	case *Compare:
		p.expr(c.X)
		p.testOf(c)
	case *Test:
		p.expr(c.X)
		p.testOf(c)
	}
}

func (p *printer) junction(whole, x Cond, op string, y Cond) {
	p.condIn(precedence(x) < precedence(whole), x)
	p.write(op)
	p.condIn(precedence(y) <= precedence(whole), y)
}

// condIn prints cond, in parentheses if asked.
func (p *printer) condIn(parentheses bool, cond Cond) {
	if parentheses {
		p.write("(")
		defer p.write(")")
	}
	p.cond(cond)
}

// testOf prints what follows the first operand of a test.
func (p *printer) testOf(cond Cond) {
	switch c := cond.(type) {
	case *Compare:
		p.write(" ", string(c.Op), " ")
		p.expr(c.Y)
	case *Test:
		if c.Op != OpExists {
			p.write(" ")
		}
		p.write(string(c.Op))
	}
}
