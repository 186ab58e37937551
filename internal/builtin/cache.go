package builtin

import "strings"

// A cache holds what was compiled from strings during the run: selectors, XPaths, regexes or formats.
type cache[T any] map[string]*T

// The bounds of a cache. A program that makes a new selector for each item must not grow without end.
const (
	maxCached       = 256
	maxCachedSource = 4 << 10 // bytes
)

// A memo is the last thing that one call compiled, so a literal costs a comparison.
type memo[T any] struct {
	source   string
	compiled *T
}

// get returns source compiled: from m, from shared, or else by compile.
func (m *memo[T]) get(source string, shared *cache[T], compile func(string) (*T, error)) (*T, error) {
	if m.compiled != nil && m.source == source {
		return m.compiled, nil
	}
	compiled, ok := (*shared)[source]
	if !ok {
		own := strings.Clone(source)
		var err error
		compiled, err = compile(own)
		if err != nil {
			return nil, err
		}
		if *shared == nil || len(*shared) >= maxCached {
			*shared = cache[T]{}
		}
		if len(own) <= maxCachedSource {
			(*shared)[own] = compiled
		}
	}
	*m = memo[T]{source, compiled}
	return compiled, nil
}
