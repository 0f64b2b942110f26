package predefined

import (
	"slices"
	"strings"
	"testing"

	"sparkcheck/frontend/syntax"
)

func TestEveryUnitParsesAndFindsWhatItNeeds(t *testing.T) {
	for _, key := range Keys() {
		if errors := SourceMap(key).GetErrors(); len(errors) > 0 {
			t.Fatalf("%s: %v", key, errors)
		}
		u := Lookup(key)
		if u.Key() != key || Lookup(key) != u {
			t.Errorf("%s holds %s, or is parsed twice", key, u.Key())
		}
		needs := []string{syntax.Fold(u.ParentName())}
		for _, w := range u.Withs() {
			needs = append(needs, w.Unit)
		}
		for _, name := range needs {
			if name != "" && Lookup(name+syntax.SpecSuffix) == nil {
				t.Errorf("%s needs %s, which is missing", key, name)
			}
		}
	}
}

func TestUnknownUnits(t *testing.T) {
	for _, key := range []string{"ada.text_io%b", "ada.text_io", "ada.wide_calendar%s", "ada.strings.wide_unbounded.text_io%s", "%s"} {
		if Lookup(key) != nil || SourceMap(key) != nil {
			t.Errorf("found %s", key)
		}
	}
}

func TestWideUnits(t *testing.T) {
	for key, wants := range map[string][]string{
		"ada.wide_text_io%s":                {"Item : Wide_String", "Name : Standard.String", " Unbounded : constant"},
		"ada.strings.wide_wide_unbounded%s": {"Null_Unbounded_Wide_Wide_String", "Wide_Wide_Maps.Wide_Wide_Character_Set"},
		"ada.integer_wide_text_io%s":        {"new Ada.Wide_Text_IO.Integer_IO"},
	} {
		_, text, _ := Source(key)
		if i := slices.IndexFunc(wants, func(want string) bool { return !strings.Contains(text, want) }); i >= 0 {
			t.Errorf("%s lacks %q", key, wants[i])
		}
	}
}
