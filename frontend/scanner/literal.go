package scanner

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// number scans a numeric literal (RM 2.4).
func (s *scanner) number() (Kind, int32) {
	start, errors := s.offset, len(s.Errors)
	s.numeral(10, isDigit)
	var isReal bool
	if mark := s.peek(0); mark == '#' || mark == ':' && isDigit(s.peek(1)) { // RM J.2
		isReal = s.basedPart(s.text[start:s.offset], mark)
	} else {
		isReal = s.fraction(10, isDigit)
	}
	s.exponent(isReal)
	if isLetter(s.peek(0)) {
		s.errorf("a number must be separated from the word after it")
	}
	s.Errors = s.Errors[:min(len(s.Errors), errors+1)]
	index := s.addWord(word{text: strings.ReplaceAll(s.text[start:s.offset], ":", "#")})
	if isReal {
		return Real, index
	}
	return Integer, index
}

func (s *scanner) basedPart(baseText string, mark byte) (isReal bool) {
	base, err := strconv.Atoi(strings.ReplaceAll(baseText, "_", ""))
	if err != nil || base < 2 || base > 16 {
		s.errorf("the base of a number must be from 2 to 16")
	}
	s.offset++
	s.numeral(base, isAlphanumeric)
	isReal = s.fraction(base, isAlphanumeric)
	if s.peek(0) == mark {
		s.offset++
	} else {
		s.errorf("this number lacks its closing %q", mark)
	}
	return isReal
}

func (s *scanner) fraction(base int, belongs func(byte) bool) bool {
	if s.peek(0) != '.' || !belongs(s.peek(1)) {
		return false
	}
	s.offset++
	s.numeral(base, belongs)
	return true
}

func (s *scanner) exponent(isReal bool) {
	if s.peek(0)|0x20 != 'e' {
		return
	}
	switch sign := s.peek(1); {
	case isDigit(sign):
		s.offset++
	case (sign == '+' || sign == '-') && isDigit(s.peek(2)):
		if sign == '-' && !isReal {
			s.errorf("an integer literal cannot have a negative exponent")
		}
		s.offset += 2
	default:
		return
	}
	s.numeral(10, isDigit)
}

func (s *scanner) numeral(base int, belongs func(byte) bool) {
	if !belongs(s.peek(0)) {
		s.errorf("this number lacks digits")
	}
	for problem := false; belongs(s.peek(0)) || s.peek(0) == '_'; s.offset++ {
		switch c := s.peek(0); {
		case problem:
		case c == '_' && !belongs(s.peek(1)):
			problem = true
			s.errorf("an underscore in a number must stand between two digits")
		case c != '_' && digitValue(c) >= base:
			problem = true
			s.errorf("%q is not a digit in base %d", c, base)
		}
	}
}

func isAlphanumeric(c byte) bool { return isDigit(c) || isLetter(c) }

func digitValue(c byte) int {
	if isDigit(c) {
		return int(c - '0')
	}
	return int((c|0x20)-'a') + 10
}

// stringLiteral scans a string literal (RM 2.6).
func (s *scanner) stringLiteral(quote byte) int32 {
	var value strings.Builder
	for s.offset++; ; {
		switch c := s.peek(0); {
		case c == quote && s.peek(1) == quote:
			value.WriteByte(quote)
			s.offset += 2
		case c == quote:
			s.offset++
			return s.addWord(word{text: value.String()})
		case c < ' ' && c != escape:
			if c == '\n' || s.offset == len(s.text) {
				s.errorf("this string lacks its closing quote")
			} else {
				s.errorf("a string cannot hold the control character %U", c)
				s.skipComment()
			}
			return s.addWord(word{text: value.String()})
		default:
			r, size := character(s.text[s.offset:])
			value.WriteRune(r)
			s.offset += size
		}
	}
}

// characterLiteral scans a character literal (RM 2.5).
func (s *scanner) characterLiteral() int32 {
	s.offset++
	r, size := character(s.text[s.offset:])
	if r >= ' ' && s.peek(size) == '\'' {
		s.offset += size + 1
	} else {
		s.errorf("a character literal is one character between apostrophes; a string takes double quotes")
		line, _, _ := strings.Cut(s.text[s.offset:], "\n")
		s.offset += strings.IndexByte(line, '\'') + 1
	}
	return s.addWord(word{text: string(r)})
}

const (
	escape      = 0x1b
	escapedSize = 5
)

// character decodes the first character of text, which may be in GNAT's
// brackets notation, as in ["03C0"], or be an escape and four hexadecimal digits.
func character(text string) (r rune, size int) {
	const longest = len(`["12345678"]`)
	if strings.HasPrefix(text, `["`) {
		digits, _, closed := strings.Cut(text[2:min(len(text), longest)], `"]`)
		if closed && len(digits)%2 == 0 {
			if code, err := strconv.ParseUint(digits, 16, 31); err == nil && utf8.ValidRune(rune(code)) {
				return rune(code), len(digits) + len(`[""]`)
			}
		}
	}
	if len(text) >= escapedSize && text[0] == escape {
		if code, err := strconv.ParseUint(text[1:escapedSize], 16, 16); err == nil {
			return rune(code), escapedSize
		}
	}
	return utf8.DecodeRuneInString(text)
}

func decodeBrackets(text string) string {
	var decoded strings.Builder
	for text != "" {
		r, size := character(text)
		decoded.WriteRune(r)
		text = text[size:]
	}
	return decoded.String()
}

// atBracketsIdentifier tells an identifier that starts in brackets notation
// from an aggregate of one string, by what only an identifier can stand beside.
func (s *scanner) atBracketsIdentifier() bool {
	r, size := character(s.text[s.offset:])
	if !unicode.IsLetter(r) {
		return false
	}
	next := s.peek(size)
	return isAlphanumeric(next) || next == '_' || next == '[' || s.previous().Kind == Dot ||
		strings.HasPrefix(strings.TrimLeft(s.text[s.offset+size:], " \t"), ":")
}
