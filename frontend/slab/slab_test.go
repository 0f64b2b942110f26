package slab

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestListsAreClearAndDoNotOverlap(t *testing.T) {
	var s Slab[int]
	random := rand.New(rand.NewPCG(1, 1))
	for range 3 {
		given := make([][]int, 200)
		for i := range given {
			n := random.IntN(largest / 3)
			list := s.Make(n)
			if cap(list) != n || !slices.Equal(list, make([]int, n)) {
				t.Fatalf("asked for %d zeros, got %v with room for %d", n, list, cap(list))
			}
			given[i] = append(list[:0], slices.Repeat([]int{i + 1}, n)...)
		}
		for i, list := range given {
			if !slices.Equal(list, slices.Repeat([]int{i + 1}, len(list))) {
				t.Errorf("list %d was overwritten", i)
			}
		}
		s.Reuse()
	}
}
