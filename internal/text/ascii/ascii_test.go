package ascii

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestOnlyASCIILettersFold(t *testing.T) {
	if diff := cmp.Diff("@az[É", Lower("@AZ[É")); diff != "" {
		t.Error(diff)
	}
	got := []bool{
		EqualFold("aZ", "Az"), EqualFold("É", "é"), EqualFold("[", "{"),
		HasPrefixFold("BASE ", "base"), HasPrefixFold("ba", "base"),
	}
	if diff := cmp.Diff([]bool{true, false, false, true, false}, got); diff != "" {
		t.Error(diff)
	}
}
