package source

import (
	"slices"
	"testing"
)

func TestDecode(t *testing.T) {
	const want = "é;\nb"
	for name, content := range map[string]string{
		"UTF-8":                 "é;\nb",
		"UTF-8 with a mark":     "\xef\xbb\xbfé;\nb",
		"Latin-1":               "\xe9;\nb",
		"Latin-1 after a mark":  "\xef\xbb\xbf\xe9;\nb",
		"CRLF":                  "é;\r\nb",
		"CR":                    "é;\rb",
		"DOS end of file":       "é;\r\nb\x1a",
		"UTF-16LE":              "\xff\xfe\xe9\x00;\x00\r\x00\n\x00b\x00",
		"UTF-16BE":              "\xfe\xff\x00\xe9\x00;\x00\n\x00b",
		"UTF-16LE with no mark": "\xe9\x00;\x00\n\x00b\x00",
		"UTF-16BE with no mark": "\x00\xe9\x00;\x00\n\x00b",
		"UTF-32LE":              "\xff\xfe\x00\x00\xe9\x00\x00\x00;\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		if got := Decode([]byte(content)); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestLines(t *testing.T) {
	for _, text := range []string{"a\n\nb", "a\n\nb\n"} {
		if got := Lines(text); !slices.Equal(got, []string{"a", "", "b"}) {
			t.Errorf("Lines(%q) = %q", text, got)
		}
	}
}
