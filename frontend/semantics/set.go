package semantics

import (
	"math/big"
	"slices"
)

// interval is the discrete values from low to high.
type interval struct {
	low, high *big.Int
}

// set is intervals that are not empty, in order, with gaps between them.
type set []interval

func successor(n *big.Int) *big.Int   { return new(big.Int).Add(n, big.NewInt(1)) }
func predecessor(n *big.Int) *big.Int { return new(big.Int).Sub(n, big.NewInt(1)) }

func between(low, high *big.Int) set {
	if low.Cmp(high) > 0 {
		return nil
	}
	return set{{low, high}}
}

func union(sets ...set) set {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b interval) int { return a.low.Cmp(b.low) })
	var merged set
	for _, next := range all {
		if last := len(merged) - 1; last < 0 || next.low.Cmp(successor(merged[last].high)) > 0 {
			merged = append(merged, next)
		} else if next.high.Cmp(merged[last].high) > 0 {
			merged[last].high = next.high
		}
	}
	return merged
}

func (s set) minus(removed set) set {
	var rest set
intervals:
	for _, i := range s {
		for len(removed) > 0 && removed[0].high.Cmp(i.low) < 0 {
			removed = removed[1:]
		}
		low := i.low
		for _, hole := range removed {
			if hole.low.Cmp(i.high) > 0 {
				break
			}
			if low.Cmp(hole.low) < 0 {
				rest = append(rest, interval{low, predecessor(hole.low)})
			}
			if hole.high.Cmp(i.high) >= 0 {
				continue intervals
			}
			low = successor(hole.high)
		}
		rest = append(rest, interval{low, i.high})
	}
	return rest
}

func (s set) intersect(other set) set { return s.minus(s.minus(other)) }
