// Package header names the columns of tabular data, so that each can be the key of a record.
package header

import "strconv"

// Numbered returns the name of a column that has none, from its index.
func Numbered(index int) string { return "column_" + strconv.Itoa(index+1) }

// Complete makes names distinct, in place. A blank one is [Numbered]. A repeated one gets _2, _3 and so on,
// passing over any name that another column has.
func Complete(names []string) {
	taken := make(map[string]bool, len(names))
	for i := range names {
		if names[i] == "" {
			names[i] = Numbered(i)
		}
		taken[names[i]] = true
	}
	latest := make(map[string]int, len(names))
	for i, name := range names {
		latest[name]++
		if latest[name] == 1 {
			continue
		}
		for taken[name+"_"+strconv.Itoa(latest[name])] {
			latest[name]++
		}
		names[i] = name + "_" + strconv.Itoa(latest[name])
		taken[names[i]] = true
	}
}
