// Package trie is an immutable map from small integers, cheap to copy and to
// merge with a relative. Symbolic execution forks one at every branch.
package trie

const (
	bits  = 3
	width = 1 << bits
)

// Map maps non-negative keys to values. An absent key has the zero value, and
// the zero Map is empty.
type Map[V comparable] struct {
	root   *node[V]
	height int
}

// A node has children, or at height 0 values.
type node[V comparable] struct {
	children *[width]*node[V]
	values   *[width]V
}

func slot(key, height int) int { return key >> (bits * height) & (width - 1) }

func (m Map[V]) holds(key int) bool { return key>>(bits*(m.height+1)) == 0 }

// Get returns the value at key.
func (m Map[V]) Get(key int) (value V) {
	if !m.holds(key) {
		return value
	}
	n := m.root
	for h := m.height; h > 0 && n != nil; h-- {
		n = n.children[slot(key, h)]
	}
	if n == nil {
		return value
	}
	return n.values[slot(key, 0)]
}

// With returns the map with value at key.
func (m Map[V]) With(key int, value V) Map[V] {
	for !m.holds(key) {
		m = m.taller()
	}
	return Map[V]{m.root.with(m.height, key, value), m.height}
}

func (m Map[V]) taller() Map[V] {
	if m.root != nil {
		m.root = &node[V]{children: &[width]*node[V]{m.root}}
	}
	m.height++
	return m
}

func (n *node[V]) childList() (list [width]*node[V]) {
	if n != nil {
		list = *n.children
	}
	return list
}

func (n *node[V]) valueList() (list [width]V) {
	if n != nil {
		list = *n.values
	}
	return list
}

func (n *node[V]) with(height, key int, value V) *node[V] {
	i := slot(key, height)
	if height == 0 {
		values := n.valueList()
		values[i] = value
		return &node[V]{values: &values}
	}
	children := n.childList()
	children[i] = children[i].with(height-1, key, value)
	return &node[V]{children: &children}
}

// Merge keeps what two maps share, and calls join, in order of key, where they differ.
func Merge[V comparable](a, b Map[V], join func(key int, a, b V) V) Map[V] {
	for a.height < b.height {
		a = a.taller()
	}
	for b.height < a.height {
		b = b.taller()
	}
	return Map[V]{merge(a.root, b.root, a.height, 0, join), a.height}
}

func merge[V comparable](a, b *node[V], height, prefix int, join func(int, V, V) V) *node[V] {
	if a == b {
		return a
	}
	if height == 0 {
		values, others := a.valueList(), b.valueList()
		for i, other := range others {
			if values[i] != other {
				values[i] = join(prefix<<bits|i, values[i], other)
			}
		}
		if values == [width]V{} {
			return nil
		}
		return &node[V]{values: &values}
	}
	children, others := a.childList(), b.childList()
	for i, other := range others {
		children[i] = merge(children[i], other, height-1, prefix<<bits|i, join)
	}
	if children == [width]*node[V]{} {
		return nil
	}
	return &node[V]{children: &children}
}
