package pages

import (
	"testing"
	"time"
)

func TestHugePagesStopAfterTheFirstDearOne(t *testing.T) {
	block := make([]byte, 6*hugeSize)
	for _, c := range []struct{ cheap, expected, tried, small int }{
		{cheap: 0, expected: 4, tried: 1, small: 5},
		{cheap: 2, expected: 4, tried: 3, small: 3},
		{cheap: 4, expected: 4, tried: 4, small: 0},
		{cheap: 9, expected: 9, tried: 6, small: 0},
		{cheap: 0, expected: 0, tried: 0, small: 0},
	} {
		tried := 0
		rest := afterCheapPages(block, c.expected*hugeSize, func([]byte) time.Duration {
			if tried++; tried > c.cheap {
				return 5 * smallPagesCost
			}
			return smallPagesCost / 10
		})
		if tried != c.tried || len(rest) != c.small*hugeSize {
			t.Errorf("%+v: tried %d pages, and left %d small", c, tried, len(rest)/hugeSize)
		}
	}
}
