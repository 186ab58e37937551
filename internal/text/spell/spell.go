// Package spell finds the name that a misspelt one was meant to be.
package spell

import "strings"

// Nearest returns the first of the candidates that is closest to name, or ""
// if none is close enough to be a likely slip. Case, dashes and underscores
// are not counted as differences.
func Nearest(name string, candidates []string) string {
	const longest = 100 // This bounds the work on page text.
	want := fold(name)
	if len(want) > longest {
		return ""
	}
	best := ""
	bound := min(len(want)/3, 3) + 1
	for _, candidate := range candidates {
		have := fold(candidate)
		if candidate == name || len(have) > len(want)+bound {
			continue
		}
		if d := distance(want, have); d < bound {
			best = candidate
			bound = d
		}
	}
	return best
}

func fold(name string) []rune {
	return []rune(strings.Map(func(r rune) rune {
		if r == '_' || r == '-' {
			return -1
		}
		return r
	}, strings.ToLower(name)))
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range b {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
