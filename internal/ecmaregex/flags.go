package ecmaregex

import (
	"fmt"
	"strings"
)

type flags struct {
	global, ignoreCase, multiline, dotAll, sticky bool
	unicode                                       bool // u or v
	unicodeSets                                   bool // v
	properties                                    bool // \p{…} is a Unicode property
}

func parseFlags(letters string) (flags, error) {
	var f flags
	for i, letter := range letters {
		if strings.ContainsRune(letters[:i], letter) {
			return f, &SyntaxError{fmt.Sprintf("repeated flag %q", letter)}
		}
		switch letter {
		case 'd': // asks for offsets, which every match has
		case 'g':
			f.global = true
		case 'i':
			f.ignoreCase = true
		case 'm':
			f.multiline = true
		case 's':
			f.dotAll = true
		case 'y':
			f.sticky = true
		case 'u', 'v':
			if f.unicode {
				return f, &SyntaxError{"flags 'u' and 'v' together"}
			}
			f.unicode, f.unicodeSets = true, letter == 'v'
		default:
			return f, &SyntaxError{fmt.Sprintf("unknown flag %q", letter)}
		}
	}
	return f, nil
}
