package graph_test

import (
	"math/rand/v2"
	"testing"

	"sparkcheck/stages/graph"
)

func TestComponentsAgreeWithReachability(t *testing.T) {
	const size = 8
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		var edges [size][]int
		var reaches [size][size]bool
		for range r.IntN(2 * size) {
			from, to := r.IntN(size), r.IntN(size)
			edges[from], reaches[from][to] = append(edges[from], to), true
		}
		for via := range size {
			for from := range size {
				for to := range size {
					reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
				}
			}
		}
		successors := func(n int) []int { return edges[n] }
		position := map[int]int{}
		for i, component := range graph.Components(r.Perm(size), successors) {
			for _, n := range component {
				position[n] = i + 1
				if graph.Cyclic(component, successors) != reaches[n][n] {
					t.Fatalf("%v: Cyclic(%v) is wrong", edges, component)
				}
			}
		}
		for a := range size {
			for b := range size {
				together := a == b || reaches[a][b] && reaches[b][a]
				if together != (position[a] == position[b]) || reaches[a][b] && position[a] < position[b] {
					t.Fatalf("%v: %d and %d are at %d and %d", edges, a, b, position[a], position[b])
				}
			}
		}
	}
}
