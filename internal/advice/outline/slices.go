package outline

import (
	"cmp"
	"slices"
)

// sampleOf returns up to limit of the items, evenly apart. The odd stride keeps alternating rows in view.
func sampleOf[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	return collect(slices.Collect(slices.Chunk(items, (len(items)/limit+1)|1)), func(chunk []T) T { return chunk[0] })
}

// firstN returns the first n of the items, or all if there are fewer.
func firstN[T any](items []T, n int) []T { return items[:min(len(items), n)] }

func count[T any](items []T, test func(T) bool) int {
	passed := 0
	for _, item := range items {
		if test(item) {
			passed++
		}
	}
	return passed
}

// fraction returns the part of the items that passes test, from 0 to 1.
func fraction[T any](items []T, test func(T) bool) float64 {
	return float64(count(items, test)) / float64(max(1, len(items)))
}

// all reports whether there are items, and every one passes test.
func all[T any](items []T, test func(T) bool) bool {
	return len(items) > 0 && !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// most reports whether two in three of the items pass test.
func most[T any](items []T, test func(T) bool) bool { return fraction(items, test) >= 2.0/3 }

// best returns the first of the items with the highest score, or nil if no score is above 0.
func best[T any](items []*T, score func(*T) float64) *T {
	var winner *T
	highest := 0.0
	for _, item := range items {
		if s := score(item); s > highest {
			winner = item
			highest = s
		}
	}
	return winner
}

// ranked returns the items by falling score, and equals in their order.
func ranked[T comparable](items []T, score func(T) float64) []T {
	scores := make(map[T]float64, len(items))
	for _, item := range items {
		scores[item] = score(item)
	}
	return slices.SortedStableFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(scores[b], scores[a]) })
}

// collect returns what get gives for each of the items.
func collect[T, R any](items []T, get func(T) R) []R {
	results := make([]R, len(items))
	for i, item := range items {
		results[i] = get(item)
	}
	return results
}

// unique returns the first of each set of equal items.
func unique[T comparable](items []T) []T {
	seen := map[T]bool{}
	return filter(items, func(item T) bool {
		isNew := !seen[item]
		seen[item] = true
		return isNew
	})
}

func nonNil[T any](items []*T) []*T { return filter(items, func(item *T) bool { return item != nil }) }

// filter returns a new slice of the items that pass test.
func filter[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// firstThat returns the first of the items that passes test, or nil.
func firstThat[T any](items []*T, test func(*T) bool) *T {
	return at(items, slices.IndexFunc(items, test))
}

// at returns the item at an index, or the zero value if there is none.
func at[T any](items []T, i int) (item T) {
	if 0 <= i && i < len(items) {
		return items[i]
	}
	return item
}
