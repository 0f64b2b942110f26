// Package source turns the bytes of a file into text.
package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 32 << 20

const (
	byteOrderMark = "\uFEFF"
	endOfFileMark = "\x1a" // left by DOS editors
)

// Decode returns the text of a file in UTF-8, with "\n" ending its lines.
//
// UTF-16 and UTF-32 are known by their byte order mark or their zero bytes.
// Anything else is UTF-8 if it is valid as that, and otherwise Latin-1.
func Decode(content []byte) string {
	if e := detect(content); e != nil {
		// These decoders replace what they cannot read and never fail.
		content, _ = e.NewDecoder().Bytes(bytes.TrimPrefix(content, []byte(byteOrderMark)))
	}
	text := strings.TrimSuffix(strings.TrimPrefix(string(content), byteOrderMark), endOfFileMark)
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	return text
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// detect returns the encoding of content, or nil for UTF-8.
func detect(content []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(content, []byte(prefix)) }
	wide := len(content) >= 2 && len(content)%2 == 0
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), wide && content[0] != 0 && content[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), wide && content[0] == 0 && content[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(content):
		return nil
	}
	return charmap.ISO8859_1
}

// Lines splits decoded text into lines. Line n is at index n-1.
func Lines(text string) []string {
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}
