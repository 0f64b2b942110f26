// Package graph holds the graph algorithms that stages share.
package graph

import "slices"

// Components returns the strongly connected components that can be reached from
// the roots, each after those that it leads to (Tarjan's algorithm).
func Components[N comparable](roots []N, successors func(N) []N) [][]N {
	const finished = int(^uint(0) >> 1)
	var (
		components [][]N
		stack      []N
		low        = make(map[N]int, len(roots))
		visit      func(N) int
	)
	visit = func(n N) int {
		if known, ok := low[n]; ok {
			return known
		}
		position := len(stack)
		stack = append(stack, n)
		low[n] = position
		least := position
		for _, next := range successors(n) {
			least = min(least, visit(next))
		}
		if least < position {
			low[n] = least
			return least
		}
		component := slices.Clone(stack[position:])
		for _, member := range component {
			low[member] = finished
		}
		components, stack = append(components, component), stack[:position]
		return finished
	}
	for _, n := range roots {
		visit(n)
	}
	return components
}

// Cyclic reports whether a strongly connected component holds a cycle.
func Cyclic[N comparable](component []N, successors func(N) []N) bool {
	return len(component) > 1 || slices.Contains(successors(component[0]), component[0])
}
