package value

// Share makes the values in cells, and all that they hold, safe for several goroutines to
// read at once, so long as none changes a table. It reports false if they hold an element,
// since reading one fills the caches of its document.
//
// A table is safe to read as it is. What is not is a string with room to grow in place,
// and a match that has yet to find its groups.
func Share(cells ...*Value) bool {
	seen := map[*Table]bool{}
	var tables []*Table
	share := func(v *Value) bool {
		switch ref := v.ref.(type) {
		case *buffer:
			*v = String(v.Str())
		case *Match:
			ref.findGroups()
		case *Table:
			if !seen[ref] {
				seen[ref] = true
				tables = append(tables, ref)
			}
		}
		return v.Kind() != KindElement || !v.Exists()
	}
	for _, cell := range cells {
		if !share(cell) {
			return false
		}
	}
	for next := 0; next < len(tables); next++ {
		for i := range tables[next].values {
			if !share(&tables[next].values[i]) {
				return false
			}
		}
	}
	return true
}
