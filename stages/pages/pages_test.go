package pages

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestArenaGivesClearBytesThatDoNotOverlap(t *testing.T) {
	var arena Arena
	random := rand.New(rand.NewPCG(1, 1))
	given := make([][]byte, 60)
	for i := range given {
		size := random.IntN(hugeSize / 3)
		b := arena.Bytes(size)
		if len(b) != size || cap(b) != size || bytes.Count(b, []byte{0}) != size {
			t.Fatalf("asked for %d clear bytes, got %d with room for %d", size, len(b), cap(b))
		}
		given[i] = append(b[:0], bytes.Repeat([]byte{byte(i + 1)}, size)...)
	}
	for i, b := range given {
		if bytes.Count(b, []byte{byte(i + 1)}) != len(b) {
			t.Errorf("block %d was overwritten", i)
		}
	}
}
