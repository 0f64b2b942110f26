package scanner

import (
	"encoding/binary"
	"slices"
)

// Kind is the class of a token.
type Kind uint8

// The kinds of token. The words reserved since Ada 2005 ("interface",
// "overriding", "parallel", "some", "synchronized") are identifiers here and
// the parser knows them by their place, so that older programs read as well.
const (
	EOF Kind = iota
	Identifier
	Integer
	Real
	String
	Character

	Ampersand
	Tick
	LeftParen
	RightParen
	LeftBracket
	RightBracket
	Star
	Plus
	Comma
	Minus
	Dot
	Slash
	Colon
	Semicolon
	Less
	Equal
	Greater
	AtSign
	Bar
	Arrow
	DotDot
	Power
	Assign
	NotEqual
	GreaterEqual
	LessEqual
	LeftLabel
	RightLabel
	Box

	Abort
	Abs
	Abstract
	Accept
	Access
	Aliased
	All
	And
	Array
	At
	Begin
	Body
	Case
	Constant
	Declare
	Delay
	Delta
	Digits
	Do
	Else
	Elsif
	End
	Entry
	Exception
	Exit
	For
	Function
	Generic
	Goto
	If
	In
	Is
	Limited
	Loop
	Mod
	New
	Not
	Null
	Of
	Or
	Others
	Out
	Package
	Pragma
	Private
	Procedure
	Protected
	Raise
	Range
	Record
	Rem
	Renames
	Requeue
	Return
	Reverse
	Select
	Separate
	Subtype
	Tagged
	Task
	Terminate
	Then
	Type
	Until
	Use
	When
	While
	With
	Xor
	kindCount
)

var spellings = [kindCount]string{
	EOF: "the end of the file", Identifier: "an identifier", Integer: "a number", Real: "a number",
	String: "a string", Character: "a character literal",

	Ampersand: "&", Tick: "'", LeftParen: "(", RightParen: ")", LeftBracket: "[", RightBracket: "]",
	Star: "*", Plus: "+", Comma: ",", Minus: "-", Dot: ".", Slash: "/",
	Colon: ":", Semicolon: ";", Less: "<", Equal: "=", Greater: ">", AtSign: "@",
	Bar: "|", Arrow: "=>", DotDot: "..", Power: "**", Assign: ":=", NotEqual: "/=",
	GreaterEqual: ">=", LessEqual: "<=", LeftLabel: "<<", RightLabel: ">>", Box: "<>",

	Abort: "abort", Abs: "abs", Abstract: "abstract", Accept: "accept", Access: "access", Aliased: "aliased",
	All: "all", And: "and", Array: "array", At: "at", Begin: "begin", Body: "body",
	Case: "case", Constant: "constant", Declare: "declare", Delay: "delay", Delta: "delta", Digits: "digits",
	Do: "do", Else: "else", Elsif: "elsif", End: "end", Entry: "entry", Exception: "exception",
	Exit: "exit", For: "for", Function: "function", Generic: "generic", Goto: "goto", If: "if",
	In: "in", Is: "is", Limited: "limited", Loop: "loop", Mod: "mod", New: "new",
	Not: "not", Null: "null", Of: "of", Or: "or", Others: "others", Out: "out",
	Package: "package", Pragma: "pragma", Private: "private", Procedure: "procedure", Protected: "protected", Raise: "raise",
	Range: "range", Record: "record", Rem: "rem", Renames: "renames", Requeue: "requeue", Return: "return",
	Reverse: "reverse", Select: "select", Separate: "separate", Subtype: "subtype", Tagged: "tagged", Task: "task",
	Terminate: "terminate", Then: "then", Type: "type", Until: "until", Use: "use", When: "when",
	While: "while", With: "with", Xor: "xor",
}

// String returns the text of a delimiter or reserved word, or else describes the kind.
func (k Kind) String() string { return spellings[k] }

// IsReserved reports whether k is a reserved word.
func (k Kind) IsReserved() bool { return k >= Abort }

// IsFixed reports whether every token of kind k has the same text.
func (k Kind) IsFixed() bool { return k > Character }

var reserved = func() map[string]Kind {
	words := map[string]Kind{}
	for k := Abort; k < kindCount; k++ {
		words[k.String()] = k
	}
	return words
}()

// Token is a lexical element. It lies on one line.
type Token struct {
	Kind                    Kind
	Line, Column, EndColumn int32
	word                    int32 // index into Result.words
}

// word is the text of an identifier, a reserved word or a literal.
type word struct {
	text, key string
	kind      Kind
}

// Error is a lexical error.
type Error struct {
	Line, Column int32
	Message      string
}

// Result is a scanned text.
type Result struct {
	Tokens   []Token // the last is EOF
	Errors   []Error
	words    []word
	interned map[string]int32 // the words that are names, by their text
}

// Text returns a word or number as written, or the value of a string or character literal.
func (r *Result) Text(t Token) string { return r.words[t.word].text }

// Key returns an identifier or reserved word in folded case, and "" for other tokens.
func (r *Result) Key(t Token) string { return r.words[t.word].key }

// AppendTokens appends an encoding of the tokens without their positions.
func (r *Result) AppendTokens(data []byte) []byte {
	data = slices.Grow(data, 3*len(r.Tokens)+16*len(r.words))
	for _, t := range r.Tokens {
		data = binary.AppendUvarint(append(data, byte(t.Kind)), uint64(t.word))
	}
	for _, w := range r.words {
		data = append(binary.AppendUvarint(data, uint64(len(w.text))), w.text...)
	}
	return data
}
