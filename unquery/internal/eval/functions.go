package eval

import "github.com/triglot/triglot/unquery/syntax"

// function is a #func. Its calls can be compiled before it is.
type function struct {
	member  *syntax.Member
	params  []string
	traits  traits
	callers []*function

	body       template
	region     region
	inlineSize int // 0 until it is needed
}

// traits are facts about a function, one to a bit. Its callers inherit them.
type traits uint8

const (
	// gathersState marks a function that is not plain. A plain one is a single
	// value with no aggregate or $prev, so its calls keep no state.
	gathersState traits = 1 << iota
	// needsVisit marks one that reads the context, or a variable of its caller.
	needsVisit
	// resistsInlining marks one that may need an argument during the visit.
	resistsInlining
)

// callee returns the #func that a node calls, or nil.
func (c *compiler) callee(node syntax.Node) *function {
	if call, ok := node.(*syntax.Call); ok && !call.External {
		return c.functions[call.Name]
	}
	return nil
}

func (c *compiler) isGathering(call *syntax.Call) bool {
	f := c.callee(call)
	return f != nil && f.traits&gathersState != 0
}

// classifyFunctions works out the traits of all functions.
func (c *compiler) classifyFunctions() {
	var changed []*function
	params := map[string]bool{}
	for _, f := range c.functions {
		for _, name := range f.params {
			params[name] = true
		}
	}
	for _, f := range c.functions {
		c.classify(f, params)
		changed = append(changed, f)
	}
	for len(changed) > 0 {
		f := changed[0]
		changed = changed[1:]
		for _, caller := range f.callers {
			if f.traits&^caller.traits != 0 {
				caller.traits |= f.traits
				changed = append(changed, caller)
			}
		}
	}
}

// classify finds the traits that f has by itself, and adds f to the callers of
// each function that it calls.
func (c *compiler) classify(f *function, allParams map[string]bool) {
	if _, isValue := f.member.Value.(*syntax.Value); !isValue {
		f.traits = gathersState
		return
	}
	own := make(map[string]bool, len(f.params))
	for _, name := range f.params {
		own[name] = true
	}
	syntax.Walk(f.member, func(node syntax.Node) bool {
		if callee := c.callee(node); callee != nil {
			callee.callers = append(callee.callers, f)
		}
		if c.ownUsage(node)&(usesAggregate|usesPrevious) != 0 {
			f.traits |= gathersState
		}
		if readsContext(node) {
			f.traits |= needsVisit
			if mayFollowArgument(node) {
				f.traits |= resistsInlining
			}
		}
		if v, ok := node.(*syntax.Var); ok && c.bound[v.Name] && !own[v.Name] {
			f.traits |= needsVisit
			if allParams[v.Name] {
				f.traits |= resistsInlining
			}
		}
		return true
	})
}

// mayFollowArgument reports whether a variable could say where a node that reads
// the context looks, as in [%i].
func mayFollowArgument(node syntax.Node) bool {
	switch node := node.(type) {
	case *syntax.Index:
		_, isLiteral := node.Index.(*syntax.Int)
		return !isLiteral
	case *syntax.Builtin:
		return node.Name == "data_date"
	case *syntax.Lookup, syntax.Modifier:
		return true
	}
	return false
}

// define compiles the body of a function.
func (c *compiler) define(f *function) {
	defer swap(&c.depth, 0)()
	defer swap(&c.sorts, nil)()
	defer swap(&c.printed, false)()
	defer swap(&c.region, &f.region)()
	f.body = c.template(f.member.Value, f.member.Modifiers)
}
