package builtin

import (
	"strconv"
	"testing"
)

func TestCacheCompilesOnceAndStaysBounded(t *testing.T) {
	var shared cache[string]
	var last memo[string]
	compiles := 0
	get := func(source string) {
		t.Helper()
		got, err := last.get(source, &shared, func(s string) (*string, error) {
			compiles++
			return &s, nil
		})
		if err != nil || *got != source {
			t.Fatalf("get(%q) = %q, %v", source, *got, err)
		}
	}
	for _, source := range []string{"", "", "a", "", "a"} {
		get(source)
	}
	if compiles != 2 {
		t.Errorf("two sources were compiled %d times", compiles)
	}
	for i := range 3 * maxCached {
		get(strconv.Itoa(i))
		if len(shared) > maxCached {
			t.Fatalf("the cache holds %d entries", len(shared))
		}
	}
}
