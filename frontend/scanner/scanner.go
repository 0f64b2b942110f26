// Package scanner splits Ada text into tokens (RM 2).
package scanner

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"sparkcheck/frontend/syntax"
)

// MaxErrors is the number of errors after which a file is given up.
const MaxErrors = 20

type scanner struct {
	*Result
	text    string
	offset  int
	line    int32
	counted int   // an offset on the current line, not past offset
	column  int32 // the column at counted
	ascii   bool  // bytes and characters are the same
}

// Scan returns the tokens of decoded text.
func Scan(text string) *Result {
	r := &Result{}
	r.Scan(text)
	return r
}

// Scan replaces the contents of r by the tokens of decoded text.
func (r *Result) Scan(text string) {
	s := &scanner{Result: r, text: text, line: 1, column: 1, ascii: prefixOf(text, &asciiBytes) == len(text)}
	r.Tokens, r.Errors, r.words = slices.Grow(r.Tokens[:0], len(text)/8+1), nil, append(r.words[:0], word{})
	if clear(r.interned); r.interned == nil {
		r.interned = make(map[string]int32, 256)
	}
	for s.skipSeparators(); s.offset < len(text) && len(s.Errors) < MaxErrors; s.skipSeparators() {
		column := s.currentColumn()
		if kind, word := s.token(); kind != EOF {
			s.Tokens = append(s.Tokens, Token{kind, s.line, column, s.currentColumn(), word})
		}
	}
	end := Token{Kind: EOF, Line: 1, Column: 1, EndColumn: 1}
	if last := s.previous(); last.Kind != EOF {
		end.Line, end.Column, end.EndColumn = last.Line, last.EndColumn, last.EndColumn
	}
	s.Tokens = append(s.Tokens, end)
}

func (s *scanner) currentColumn() int32 {
	if s.ascii {
		s.column += int32(s.offset - s.counted)
	} else {
		s.column += int32(utf8.RuneCountInString(s.text[s.counted:s.offset]))
	}
	s.counted = s.offset
	return s.column
}

// errorf reports an error at the start of the current token.
func (s *scanner) errorf(format string, args ...any) {
	s.Errors = append(s.Errors, Error{s.line, s.column, fmt.Sprintf(format, args...)})
}

func (s *scanner) previous() Token {
	if len(s.Tokens) == 0 {
		return Token{}
	}
	return s.Tokens[len(s.Tokens)-1]
}

// peek returns the byte that is n ahead, or 0 past the end.
func (s *scanner) peek(n int) byte {
	if s.offset+n < len(s.text) {
		return s.text[s.offset+n]
	}
	return 0
}

func (s *scanner) skipSeparators() {
	for s.offset < len(s.text) {
		switch c := s.text[s.offset]; {
		case c == ' ':
			s.offset += prefixOf(s.text[s.offset:], &spaces)
		case c == '\t', c == '\f', c == '\v', c == '\r':
			s.offset++
		case c == '\n':
			s.offset++
			s.line, s.column, s.counted = s.line+1, 1, s.offset
		case c == '-' && s.peek(1) == '-':
			s.skipComment()
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(s.text[s.offset:])
			if !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r) {
				return
			}
			s.offset += size
		default:
			return
		}
	}
}

// skipComment stops at any format effector but a tab: each ends a line (RM 2.2).
func (s *scanner) skipComment() {
	s.offset += prefixOf(s.text[s.offset:], &commentBytes)
}

// byteSet is for the loops in which scanning spends most of its time.
type byteSet [256]bool

func bytesThat(test func(byte) bool) (set byteSet) {
	for c := range set {
		set[c] = test(byte(c))
	}
	return set
}

var (
	spaces       = bytesThat(func(c byte) bool { return c == ' ' })
	wordBytes    = bytesThat(func(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' })
	asciiBytes   = bytesThat(func(c byte) bool { return c < utf8.RuneSelf })
	commentBytes = bytesThat(func(c byte) bool { return c < '\n' || c > '\r' })
)

// prefixOf returns how many bytes at the start of a text are in a set.
func prefixOf(text string, set *byteSet) int {
	for i := range len(text) {
		if !set[text[i]] {
			return i
		}
	}
	return len(text)
}

// token scans one token. It returns EOF for text that makes none.
func (s *scanner) token() (Kind, int32) {
	switch c := s.text[s.offset]; {
	case isLetter(c), c == '_', c >= utf8.RuneSelf && s.atLetter(), c == '[' && s.atBracketsIdentifier():
		return s.identifier()
	case isDigit(c):
		return s.number()
	case c == '"', c == '%': // RM J.2
		return String, s.stringLiteral(c)
	case c == '\'' && !endsName(s.previous().Kind):
		return Character, s.characterLiteral()
	}
	kind := delimiter(s.peek(0), s.peek(1))
	if kind == EOF {
		s.illegalCharacter()
	} else {
		s.offset += len(kind.String())
	}
	return kind, 0
}

// endsName reports whether an apostrophe after k starts an attribute or a qualified expression.
func endsName(k Kind) bool {
	return k == Identifier || k == RightParen || k == RightBracket || k == All || k == String || k == AtSign
}

var singleDelimiters = func() (table [256]Kind) {
	for k := Ampersand; k <= Bar; k++ {
		table[k.String()[0]] = k
	}
	table['!'] = Bar // RM J.2
	return table
}()

func delimiter(first, second byte) Kind {
	if singleDelimiters[second] != EOF {
		for k := Arrow; k <= Box; k++ {
			if text := k.String(); text[0] == first && text[1] == second {
				return k
			}
		}
	}
	return singleDelimiters[first]
}

func (s *scanner) illegalCharacter() {
	r, size := utf8.DecodeRuneInString(s.text[s.offset:])
	switch {
	case r == '#' && s.previous().Line != s.line:
		s.errorf("a preprocessor directive needs a project file that defines symbols with -gnateD")
		s.skipComment()
		return
	case r == '$':
		s.errorf("a preprocessor symbol needs a project file that defines it with -gnateD")
	case unicode.IsGraphic(r):
		s.errorf("the character %q is not allowed here", r)
	default:
		s.errorf("the character %U is not allowed here", r)
	}
	s.offset += size
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }
func isDigit(c byte) bool  { return c-'0' < 10 }

func (s *scanner) atLetter() bool {
	r, _ := utf8.DecodeRuneInString(s.text[s.offset:])
	return unicode.In(r, unicode.L, unicode.Nl)
}

func (s *scanner) identifier() (Kind, int32) {
	start, plain := s.offset, true
	for {
		s.offset += prefixOf(s.text[s.offset:], &wordBytes)
		if c := s.peek(0); c != '[' && c < utf8.RuneSelf {
			break
		}
		r, size := character(s.text[s.offset:])
		if !unicode.In(r, unicode.L, unicode.Nl, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc) {
			break
		}
		s.offset, plain = s.offset+size, false
	}
	text := s.text[start:s.offset]
	if !plain {
		text = decodeBrackets(text)
	}
	index := s.intern(text)
	if s.previous().Kind == Tick { // 'Access, 'Range and the like
		return Identifier, index
	}
	return s.words[index].kind, index
}

func (s *scanner) intern(text string) int32 {
	index, known := s.interned[text]
	if known {
		return index
	}
	if text[0] == '_' || strings.HasSuffix(text, "_") || strings.Contains(text, "__") {
		s.errorf("an underscore in %q must stand between two letters or digits", text)
	}
	key := syntax.Fold(text)
	kind, isReserved := reserved[key]
	if !isReserved {
		kind = Identifier
	}
	index = s.addWord(word{text, key, kind})
	s.interned[text] = index
	return index
}

func (s *scanner) addWord(w word) int32 {
	s.words = append(s.words, w)
	return int32(len(s.words) - 1)
}
