package value

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type entry struct {
	Key   string
	Value int32
}

// Whether it is a slice, scanned or hashed, a table is a list of entries with string keys.
func TestTableIsAnOrderedMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		table := NewTable(KindInt.Type())
		keys := 1 + random.IntN(40)
		var want []entry
		for step := range int32(200) {
			name := strconv.Itoa(len(want))
			if random.IntN(int(step)+20) > 20 {
				name = []string{"", "-", "0", "k"}[random.IntN(4)] + strconv.Itoa(random.IntN(keys))
			}
			at := slices.IndexFunc(want, func(e entry) bool { return e.Key == name })
			found := table.Find(StringKey(name))
			if (found != nil) != (at >= 0) || found != nil && found.Int() != want[at].Value {
				t.Fatalf("Find(%q) = %v in %v", name, found, want)
			}
			switch deletes := random.IntN(3) == 0; {
			case deletes:
				table.Delete(StringKey(name))
				want = slices.DeleteFunc(want, func(e entry) bool { return e.Key == name })
			case at >= 0:
				table.Set(StringKey(name), Int(step))
				want[at].Value = step
			default:
				table.Set(StringKey(name), Int(step))
				want = append(want, entry{name, step})
			}
		}
		got := []entry{}
		for k, v := range table.All() {
			got = append(got, entry{k.String(), v.Int()})
		}
		if diff := cmp.Diff(want, got); diff != "" || table.Len() != len(want) {
			t.Fatalf("length %d; entries (-want +got):\n%s", table.Len(), diff)
		}
	}
}

func TestOnlyAnIntsOwnSpellingIsAnIntKey(t *testing.T) {
	for _, s := range []string{
		"", "-", "0", "-0", "00", "07", "7", "-7", "+7", "7a", "7.0", " 7", "٧",
		"2147483647", "2147483648", "-2147483648", "-2147483649", "99999999999999999999",
	} {
		n, err := strconv.ParseInt(s, 10, 32)
		isInt := err == nil && strconv.FormatInt(n, 10) == s
		if key := StringKey(s); key.String() != s || (key == IntKey(int32(n))) != isInt {
			t.Errorf("StringKey(%q) = %#v", s, key)
		}
	}
}

// Strings that share a buffer never see each other's additions.
func TestExtendIsConcatenation(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	values := []Value{String("")}
	want := []string{""}
	for step := range 3000 {
		from := max(len(values)-1-random.IntN(3), 0)
		if step%50 == 0 {
			from = 0
		}
		more := []byte(strings.Repeat(strconv.Itoa(step), random.IntN(4)))
		join := []func(Value, []byte) Value{Value.Extend, Value.Concat}[random.IntN(2)]
		values = append(values, join(values[from], more))
		want = append(want, want[from]+string(more))
		clear(more)
	}
	for i, v := range values {
		if v.Str() != want[i] {
			t.Fatalf("string %d is %q, want %q", i, v.Str(), want[i])
		}
	}
}

func TestDoublesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		f := math.Float64frombits(random.Uint64())
		if math.IsNaN(f) || math.IsInf(f, 0) {
			continue
		}
		text := Double(f).String()
		if back, err := strconv.ParseFloat(text, 64); err != nil || back != f || !strings.Contains(text, ".") {
			t.Fatalf("%g prints as %s", f, text)
		}
	}
}
