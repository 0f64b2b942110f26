package predefined

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// The RM defines the wide forms of Text_IO and of the string packages by
// replacing names in the narrow ones (RM A.4.7, A.4.8, A.11), and so does this file.

var widths = []string{"Wide_", "Wide_Wide_"}

// widened are the names that take a prefix as a whole. Others take it before
// the word "String", "Character" or "Text_IO".
var widened = []string{
	"Bounded", "Constants", "Equal_Case_Insensitive", "Fixed", "Hash", "Hash_Case_Insensitive",
	"Maps", "Space", "Unbounded", "Unbounded_IO",
}

// names matches identifiers, and with them the two contexts that keep one narrow.
var names = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`Standard\.String|Unbounded : constant|\w+`)
})

func widen(text, prefix string) string {
	return names().ReplaceAllStringFunc(text, func(name string) string {
		if slices.Contains(widened, name) {
			return prefix + name
		}
		if before, ok := strings.CutSuffix(name, "Text_IO"); ok {
			return before + prefix + "Text_IO"
		}
		words := strings.Split(name, "_")
		if i := slices.IndexFunc(words, func(w string) bool { return w == "String" || w == "Character" }); i >= 0 {
			words[i] = prefix + words[i]
		}
		return strings.Join(words, "_")
	})
}

// wideNames returns the names of a unit's wide forms, in the order of widths, if it has any.
func wideNames(unit string) []string {
	if !strings.HasPrefix(unit, "ada.strings.") && (!strings.HasPrefix(unit, "ada.") || !strings.Contains(unit, "text_io")) {
		return nil
	}
	var wide []string
	for _, prefix := range widths {
		prefix = strings.ToLower(prefix)
		parts := strings.Split(strings.ReplaceAll(unit, "text_io", prefix+"text_io"), ".")
		for i, part := range parts {
			if slices.ContainsFunc(widened, func(name string) bool { return strings.EqualFold(name, part) }) {
				parts[i] = prefix + part
			}
		}
		if name := strings.Join(parts, "."); name != unit {
			wide = append(wide, name)
		}
	}
	return wide
}

func wideSource(unit string) (text string, ok bool) {
	narrow := strings.ReplaceAll(unit, "wide_", "")
	width := slices.Index(wideNames(narrow), unit)
	if width < 0 {
		return "", false
	}
	text, ok = embedded(narrow)
	return widen(text, widths[width]), ok
}
