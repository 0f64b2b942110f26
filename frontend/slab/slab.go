// Package slab allocates many small values that live equally long, at a fraction of the cost of new.
package slab

const smallest, largest = 8, 256

// Slab hands out zero values from blocks that grow. The zero Slab is ready for use.
type Slab[T any] struct {
	block []T
	used  int
}

// New is new(T).
func (s *Slab[T]) New() *T { return &s.Make(1)[0] }

// Make is make([]T, n).
func (s *Slab[T]) Make(n int) []T {
	if s.used+n > len(s.block) {
		if n > largest/4 {
			return make([]T, n)
		}
		s.block, s.used = make([]T, max(n, smallest, min(2*len(s.block), largest))), 0
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// Of returns a list of the items.
func (s *Slab[T]) Of(items ...T) []T {
	list := s.Make(len(items))
	copy(list, items)
	return list
}

// Reuse lets the latest block be handed out again. Nothing that was handed out may be in use.
func (s *Slab[T]) Reuse() {
	clear(s.block[:s.used])
	s.used = 0
}
