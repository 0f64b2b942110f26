package resolve

// sieve is a Bloom filter on names. Most places in which a name is looked for do not have it.
type sieve [4]uint64

func siftKey(key string) uint8 {
	if key == "" {
		return 0
	}
	return uint8(len(key))*37 + key[0]*11 + key[len(key)/2]*5 + key[len(key)-1]
}

func (s *sieve) add(key string) { s[siftKey(key)/64] |= 1 << (siftKey(key) % 64) }

func (s *sieve) mayHave(key string) bool {
	bit := siftKey(key)
	return s[bit/64]&(1<<(bit%64)) != 0
}
