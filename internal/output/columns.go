package output

import (
	"slices"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// columns lays records out as rows of cells. The first record that has entries
// decides how: by key, under a header, or, if it is a list, by position.
type columns struct {
	widens bool // a new key adds a column
	limit  int  // on the number of columns; 0 is none

	lists  bool
	header []string
	index  map[value.Key]int // positions in header
}

// started reports whether the layout is decided.
func (c *columns) started() bool { return c.lists || c.header != nil }

// layOut returns the cells that convert makes of t's values, reusing the room of cells.
// A key that t lacks has the zero Cell. After an error, c is as it was.
func layOut[Cell any](
	c *columns, cells []Cell, t *value.Table, convert func(value.Value) (Cell, error),
) ([]Cell, error) {
	byPosition := c.header == nil && t.IsList() || c.lists && t.Numbered()
	cells = append(cells[:0], make([]Cell, len(c.header))...)
	var added []value.Key
	for k, v := range t.All() {
		cell, err := convert(v)
		if err != nil {
			return nil, err
		}
		if at, known := c.index[k]; known {
			cells[at] = cell
			continue
		}
		if !byPosition {
			if c.lists || c.header != nil && (!c.widens || t.IsList()) {
				return nil, c.noColumn(k, t)
			}
			added = append(added, k)
		}
		cells = append(cells, cell)
	}
	if c.limit > 0 && len(cells) > c.limit {
		return nil, diag.Errorf("this record needs %d columns, and the format holds at most %d", len(cells), c.limit).
			Hintf(noLimitHint)
	}
	c.lists = c.lists || byPosition && len(cells) > 0
	for _, k := range added {
		if c.index == nil {
			c.index = map[value.Key]int{}
		}
		c.index[k] = len(c.header)
		c.header = append(c.header, k.String())
	}
	return cells, nil
}

const noLimitHint = "jsonl and csv have no such limit"

func (c *columns) noColumn(k value.Key, t *value.Table) error {
	key := diag.Quote(k.String())
	if c.lists {
		return diag.Errorf("the key %s has no column: the first record was a list, so there is no header", key).
			Hintf("emit(values(t)) writes a record as a list")
	}
	const shown = 8
	names := slices.Clone(c.header[:min(len(c.header), shown)])
	for i, name := range names {
		names[i] = diag.Quote(name)
	}
	if len(c.header) > shown {
		names = append(names, "...")
	}
	header := strings.Join(names, ", ")
	err := diag.Errorf("the key %s is not in the header, which the first record set: %s", key, header)
	if t.IsList() {
		return err.Hintf("this record is a list; emit only lists, or only records with keys")
	}
	return err.Hintf(`give the first record every key, with "" where it has no value, or use -o jsonl`)
}

// isLongInteger reports whether v is a whole number from JSON that is too long for an int, such as an id.
func isLongInteger(v value.Value) bool {
	return v.Spelling() != "" && !strings.ContainsAny(v.Spelling(), ".eE")
}

// cellText returns a string as it is, null as nothing, and a table as JSON.
func cellText(v value.Value) (string, error) {
	if text, ok := v.NodeText(); ok {
		return text, nil
	}
	switch v.Kind() {
	case value.KindNull:
		return "", nil
	case value.KindDouble:
		return string(json.AppendDouble(make([]byte, 0, 32), v)), nil
	case value.KindTable, value.KindElement, value.KindMatch:
		text, err := json.Append(nil, v)
		return string(text), err
	}
	return v.String(), nil
}
