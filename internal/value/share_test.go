package value

import (
	"strings"
	"sync"
	"testing"

	"hawk/internal/page"
	"hawk/match/regex"
)

// The race detector is the stricter judge of this test.
func TestSharedValuesCanBeReadAtOnce(t *testing.T) {
	re, err := regex.Compile(`(\d+) kg`)
	if err != nil {
		t.Fatal(err)
	}
	span, _ := re.Find("12 kg")
	long := strings.Repeat("a", 2*small)
	table := NewRecord()
	table.Push(String("").Extend([]byte(long)))
	table.Push(NewMatch(re, "12 kg", span).Value())
	table.Push(table.Value())
	cell := NewList(KindAny.Type(), []Value{table.Value()}).Value()
	if !Share(&cell) {
		t.Fatal("Share refused values that hold no element")
	}
	if _, grows := table.At(0).ref.(*buffer); grows || table.At(1).Match().groups == nil {
		t.Fatal("Share left work for the readers to do")
	}
	var readers sync.WaitGroup
	for _, suffix := range []string{"x", "y", "z"} {
		readers.Go(func() {
			group, _ := table.At(1).Field(IntKey(1))
			if got := table.At(0).Concat([]byte(suffix)).Str() + group; got != long+suffix+"12" {
				t.Errorf("read %q", got)
			}
		})
	}
	readers.Wait()
}

func TestElementsAreNotShared(t *testing.T) {
	cell := NewList(KindAny.Type(), []Value{Int(1), Element(page.ParseHTML("<p>").Root())}).Value()
	if Share(&cell) {
		t.Error("Share took a table that holds an element")
	}
}
