package xmldoc

import "unicode/utf8"

// Spaces holds the four characters that are white space in XML.
const Spaces = " \t\r\n"

// NameLength returns the length in bytes of the name with which text begins,
// up to any colon. Names are those of the fifth edition of XML 1.0.
func NameLength(text string) int { return nameLength(text, false) }

func nameLength(text string, withColons bool) int {
	for i, r := range text {
		if !startsName(r) && (i == 0 || !continuesName(r)) && (r != ':' || !withColons) {
			return i
		}
	}
	return len(text)
}

func startsName(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_'
	}
	return 0xC0 <= r && r <= 0x2FF && r != '×' && r != '÷' ||
		0x370 <= r && r <= 0x1FFF && r != 0x37E ||
		r == 0x200C || r == 0x200D ||
		0x2070 <= r && r <= 0x218F ||
		0x2C00 <= r && r <= 0x2FEF ||
		0x3001 <= r && r <= 0xD7FF ||
		0xF900 <= r && r <= 0xFDCF ||
		0xFDF0 <= r && r <= 0xFFFD ||
		0x10000 <= r && r <= 0xEFFFF
}

func continuesName(r rune) bool {
	return '0' <= r && r <= '9' || r == '-' || r == '.' || r == '·' ||
		0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}
