package outline

import (
	"hash/crc32"
	"math/bits"
)

// A set is some names, hashed so that two sets compare in a few instructions.
type set [8]uint64

func (s *set) add(names ...string) {
	for _, name := range names {
		bit := crc32.ChecksumIEEE([]byte(name))
		s[bit/64%uint32(len(s))] |= 1 << (bit % 64)
	}
}

// similarity is the part of what is in either set that is in both.
func (s *set) similarity(other *set) float64 {
	both, either := 0, 0
	for i := range s {
		both += bits.OnesCount64(s[i] & other[i])
		either += bits.OnesCount64(s[i] | other[i])
	}
	if either == 0 {
		return 1
	}
	return float64(both) / float64(either)
}
