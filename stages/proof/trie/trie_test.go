package trie

import (
	"testing"

	"pgregory.net/rapid"
)

func TestRelativesBehaveLikeMaps(t *testing.T) {
	entries := rapid.MapOf(rapid.IntRange(0, 700), rapid.IntRange(0, 3))
	extend := func(m Map[int], with map[int]int) Map[int] {
		for key, value := range with {
			m = m.With(key, value)
		}
		return m
	}
	rapid.Check(t, func(t *rapid.T) {
		common, left, right := entries.Draw(t, "common"), entries.Draw(t, "left"), entries.Draw(t, "right")
		base := extend(Map[int]{}, common)
		a, b := extend(base, left), extend(base, right)
		merged := Merge(a, b, func(key, x, y int) int { return key + 10*x + y })
		for key := range 800 {
			want := a.Get(key)
			if value, ok := left[key]; ok && want != value || !ok && want != common[key] || base.Get(key) != common[key] {
				t.Fatalf("at %d: the base has %d and its extension %d", key, base.Get(key), want)
			}
			if want != b.Get(key) {
				want = key + 10*want + b.Get(key)
			}
			if merged.Get(key) != want {
				t.Fatalf("at %d: got %d, want %d", key, merged.Get(key), want)
			}
		}
	})
}
