package builtin

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"hawk/internal/value"
)

func plainOffset(s string, i int) int {
	for at := range s {
		i--
		if i < 0 {
			return at
		}
	}
	return len(s)
}

// More strings are in use than have an index, and they grow in place, shrink to prefixes and lose their fronts.
func TestCharIndexesAgreeWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var indexes charIndexes
	pool := make([]value.Value, len(indexes)+2)
	for i := range pool {
		pool[i] = value.String("")
	}
	for range 20_000 {
		v := &pool[random.IntN(len(pool))]
		s := v.Str()
		cut := plainOffset(s, random.IntN(len(s)+1))
		switch random.IntN(20) {
		case 0:
			*v = value.String("")
		case 1:
			*v = value.String(s[:cut])
		case 2:
			*v = value.String(s[cut:])
		case 3, 4, 5, 6, 7:
			char := []string{"a", "b", "c", "é", "鱈", "😀", "\xff"}[random.IntN(7)]
			*v = v.Extend([]byte(strings.Repeat(char, random.IntN(40))))
		}
		s = v.Str()
		count := utf8.RuneCountInString(s)
		i := random.IntN(count + 3)
		if got, want := indexes.offset(s, i), plainOffset(s, i); got != want {
			t.Fatalf("offset(%q, %d) = %d, want %d", s, i, got, want)
		}
		if got := indexes.count(s); got != count {
			t.Fatalf("count(%q) = %d, want %d", s, got, count)
		}
	}
}
