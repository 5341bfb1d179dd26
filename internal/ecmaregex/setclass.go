package ecmaregex

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// A setExpression is a class under the v flag, which nests, intersects,
// subtracts and holds strings. Neither engine has those, so they become
// lookaheads and alternatives.
type setExpression struct {
	set      charSet
	patterns []string        // further members: translations that match one character
	strings  map[string]bool // members of any other length
	// mayHoldStrings goes by how the class is written, as the standard says, so it
	// can be true of a class whose strings were all subtracted.
	mayHoldStrings bool
}

// setClass = "[" [ "^" ] ( setUnion | setOperation ) "]"
func (p *parser) setClass() (class setExpression) {
	p.enter()
	defer p.leave()
	negated := p.accept("^")
	if p.inClass() {
		first, isRange := p.setOperand()
		if !isRange && (p.sees("&&") || p.sees("--")) {
			class = p.setOperation(first, p.rest[:2])
		} else {
			class = p.setUnion(first)
		}
	}
	if negated {
		return p.negate(class)
	}
	return class
}

// foldedComplement = "P{" name "}"
//
// Under the flags i and v it means [^\p{name}]: the other cases of the members
// are left out too. Under i and u they are not.
func (p *parser) foldedComplement() (class setExpression, found bool) {
	if !p.flags.unicodeSets || !p.flags.ignoreCase || !p.accept("P") {
		return class, false
	}
	return p.negate(setExpression{set: p.property('p')}), true
}

func (p *parser) negate(class setExpression) setExpression {
	if class.mayHoldStrings {
		p.fail("a negated character class cannot hold strings")
	}
	if len(class.patterns) == 0 {
		return setExpression{patterns: []string{p.capture(func() { p.writeSet(class.set, true) })}}
	}
	p.traits.backtracks = true
	return setExpression{patterns: []string{"(?!" + p.oneCharOf(class) + ")[^]"}}
}

// setUnion = setOperand { setOperand }
func (p *parser) setUnion(union setExpression) setExpression {
	for p.inClass() {
		operand, _ := p.setOperand()
		p.addSet(&union.set, operand.set)
		union.patterns = append(union.patterns, operand.patterns...)
		if operand.mayHoldStrings && !union.mayHoldStrings {
			union.strings, union.mayHoldStrings = map[string]bool{}, true
		}
		maps.Copy(union.strings, operand.strings)
	}
	return union
}

// setOperation = setOperand ( "&&" setOperand { … } | "--" setOperand { … } )
func (p *parser) setOperation(result setExpression, operator string) setExpression {
	p.traits.backtracks = true
	intersects, lookahead := operator == "&&", "(?!"
	if intersects {
		lookahead = "(?="
	}
	var tests strings.Builder
	for p.inClass() {
		valid := p.accept(operator) && (!intersects || !p.sees("&"))
		operand, isRange := p.setOperand()
		if !valid || isRange {
			p.fail("invalid set operation in character class")
		}
		tests.WriteString(lookahead + p.oneCharOf(operand) + ")")
		if intersects {
			maps.DeleteFunc(result.strings, func(member string, _ bool) bool { return !operand.strings[member] })
			result.mayHoldStrings = result.mayHoldStrings && operand.mayHoldStrings
		} else {
			for member := range operand.strings {
				delete(result.strings, member)
			}
		}
	}
	result.set, result.patterns = charSet{}, []string{tests.String() + p.oneCharOf(result)}
	return result
}

// setOperand = setClass | setStrings | `\` setEscape | setCharacter [ "-" setCharacter ]
func (p *parser) setOperand() (operand setExpression, isRange bool) {
	start := p.rest
	switch {
	case p.accept("["):
		return p.setClass(), false
	case p.accept(`\q{`):
		return p.setStrings(), false
	case p.accept(`\`):
		if complement, found := p.foldedComplement(); found {
			return complement, false
		}
		if set, found := p.setEscape(); found {
			return setExpression{set: set}, false
		}
		p.rest = start
	}
	low := p.setCharacter()
	high := low
	if isRange = !p.sees("--") && p.accept("-"); isRange {
		high = p.setCharacter()
	}
	p.addWrittenRange(&operand.set, low, high)
	return operand, isRange
}

// setStrings = `\q{` { setCharacter } { "|" { setCharacter } } "}"
func (p *parser) setStrings() setExpression {
	operand := setExpression{strings: map[string]bool{}}
	for more := true; more; more = p.accept("|") {
		var member []rune
		for p.rest != "" && !p.sees("|") && !p.sees("}") {
			member = append(member, p.setCharacter())
		}
		if len(member) == 1 {
			p.addRange(&operand.set, member[0], member[0])
		} else {
			operand.strings[string(member)], operand.mayHoldStrings = true, true
		}
	}
	if !p.accept("}") {
		p.fail(`unterminated \q{`)
	}
	return operand
}

// setCharacter = `\` characterEscape | character
func (p *parser) setCharacter() rune {
	if p.accept(`\`) {
		return p.characterEscape(true)
	}
	char := p.next()
	isDoubled := strings.ContainsRune("&!#$%*+,.:;<=>?@^`~", char) && p.sees(string(char))
	if isDoubled || strings.ContainsRune("()[]{}/-|", char) {
		p.fail("unescaped '" + string(char) + "' in character class")
	}
	return char
}

// oneCharOf translates the members of class that are single characters.
func (p *parser) oneCharOf(class setExpression) string {
	return p.capture(func() {
		p.out.write("(?:")
		p.writeSet(class.set, false)
		for _, pattern := range class.patterns {
			p.out.write("|")
			p.out.write(pattern)
		}
		p.out.write(")")
	})
}

// writeSetExpression writes the longest members first, as ECMAScript tries them.
func (p *parser) writeSetExpression(class setExpression) shape {
	whole := shape{nullable: class.strings[""], size: 1 + len(class.patterns)}
	delete(class.strings, "")
	p.out.write("(?:")
	for _, member := range slices.SortedFunc(maps.Keys(class.strings), longestFirst) {
		for _, char := range member {
			p.literal(char)
		}
		p.out.write("|")
		whole.size += len(member)
	}
	p.out.write(p.oneCharOf(class))
	if whole.nullable {
		p.out.write("|")
	}
	p.out.write(")")
	return whole
}

func longestFirst(a, b string) int {
	return cmp.Or(utf8.RuneCountInString(b)-utf8.RuneCountInString(a), strings.Compare(a, b))
}

// capture returns what write adds to the translation, and takes it out again.
func (p *parser) capture(write func()) string {
	start := len(p.out.text)
	write()
	text := string(p.out.text[start:])
	p.out.text = p.out.text[:start]
	return text
}
