package eval

import "github.com/triglot/triglot/unquery/syntax"

// Obstacle is why the states of two runs cannot be merged.
type Obstacle struct {
	Pos    syntax.Pos // of the construct in the template
	Reason string
}

// region is a part of the template whose states last from visit to visit: the
// root, the body of a function, or a loop over rows. What starts afresh each
// time, such as an array's element, is never merged, and so is no obstacle.
type region struct {
	obstacle *Obstacle
	includes []*region
}

// obstruct notes that a node keeps the current region from merging.
func (c *compiler) obstruct(at syntax.Node, reason string) {
	if c.region.obstacle == nil {
		c.region.obstacle = &Obstacle{at.Position(), reason}
	}
}

// beginAfresh starts a part of the template that is read after one visit, until
// the caller calls the result.
func (c *compiler) beginAfresh() (end func()) {
	outer, printed := c.region, c.printed
	c.region, c.printed = new(region), false
	return func() { c.region, c.printed = outer, printed }
}

// firstObstacle returns an obstacle in r or in a region that it includes, or nil.
func (r *region) firstObstacle() *Obstacle {
	seen := map[*region]bool{r: true}
	for queue := []*region{r}; len(queue) > 0; queue = queue[1:] {
		if queue[0].obstacle != nil {
			return queue[0].obstacle
		}
		for _, inner := range queue[0].includes {
			if !seen[inner] {
				seen[inner], queue = true, append(queue, inner)
			}
		}
	}
	return nil
}

// escapingAssign returns the first #assign in t that may change a variable from
// outside its object, or nil. Whether it runs can depend on that object's state,
// and so on earlier documents. That does no harm where the variable too belongs
// to something that starts afresh; own holds the names of such variables.
func escapingAssign(t syntax.Template, afresh bool, own map[string]bool) syntax.Node {
	switch t := t.(type) {
	case *syntax.Array:
		for _, element := range t.Elements {
			if found := escapingAssign(element, true, own); found != nil {
				return found
			}
		}
	case *syntax.Object:
		return escapingAssignIn(t, afresh, own)
	}
	return nil
}

func escapingAssignIn(t *syntax.Object, afresh bool, own map[string]bool) syntax.Node {
	var added []string // to own, which the objects around this one share
	defer func() {
		for _, name := range added {
			delete(own, name)
		}
	}()
	for _, member := range t.Members {
		directive, inner, startsAfresh := directiveOf(member), own, afresh
		switch directive {
		case syntax.DirectiveFunc:
			inner, startsAfresh = nil, false
		case syntax.DirectiveVar, syntax.DirectiveAssign, syntax.DirectiveExists, syntax.DirectiveNotExists, syntax.DirectiveThen:
			startsAfresh = true
		}
		if !afresh {
			inner = nil
		}
		if found := escapingAssign(member.Value, startsAfresh, inner); found != nil {
			return found
		}
		if d, ok := member.Key.(*syntax.Directive); ok && directive == syntax.DirectiveAssign && !own[d.Name] {
			return member
		} else if ok && directive == syntax.DirectiveVar && !own[d.Name] {
			added = append(added, d.Name)
			put(&own, d.Name, true)
		}
	}
	return nil
}
