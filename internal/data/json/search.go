package json

import (
	"strconv"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// Dig returns the value of k in v, or null. In a list that lacks k, a key that is
// not a number gives the value in the first item that has it.
func Dig(v value.Value, k value.Key) value.Value {
	if found, ok := lookUp(v, k); ok {
		return found
	}
	if IsList(v) && !isPosition(k) {
		for _, item := range v.Table().All() {
			if found, ok := lookUp(item, k); ok {
				return found
			}
		}
	}
	return value.Null()
}

// IsList reports whether v is an array.
func IsList(v value.Value) bool { return v.Kind() == value.KindTable && v.Table().IsList() }

// Field returns the value of a key of object, or null. Unlike [Dig], it does not look into the items of a list.
func Field(object value.Value, name string) value.Value {
	v, _ := lookUp(object, value.StringKey(name))
	return v
}

func isPosition(k value.Key) bool {
	_, err := strconv.ParseInt(k.String(), 10, 32)
	return err == nil
}

func lookUp(v value.Value, k value.Key) (value.Value, bool) {
	switch v.Kind() {
	case value.KindTable:
		if found := v.Table().Find(k); found != nil {
			return *found, true
		}
	case value.KindElement, value.KindMatch:
		text, ok := v.Field(k)
		return value.String(text), ok
	}
	return value.Null(), false
}

// FindKey returns the values of k in the objects at any depth of v, in the order in which JSON would show them.
// A table that leads back to itself is searched once.
func FindKey(v value.Value, k value.Key) ([]value.Value, error) {
	s := keySearch{key: k, seen: map[*value.Table]span{}}
	err := s.search(v, 0)
	return s.found, err
}

type keySearch struct {
	key   value.Key
	found []value.Value
	// seen says which part of found came from each table, so that a shared table is not searched again.
	// It is inCycle for a table that is being searched, or that leads to one that was.
	seen   map[*value.Table]span
	cycles int // how often the search has met such a table
}

var inCycle = span{-1, -1}

func (s *keySearch) search(v value.Value, depth int) error {
	t := v.Entries()
	if t == nil {
		return nil
	}
	if earlier, ok := s.seen[t]; ok {
		if earlier == inCycle {
			s.cycles++
			return nil
		}
		return s.add(s.found[earlier.start:earlier.end]...)
	}
	if depth >= value.MaxDepth {
		return diag.Errorf("tables nested more than %d deep cannot be searched", value.MaxDepth)
	}
	s.seen[t] = inCycle
	start := len(s.found)
	cyclesBefore := s.cycles
	for k, entry := range t.All() {
		if k == s.key && !t.IsList() {
			if err := s.add(entry); err != nil {
				return err
			}
		}
		if err := s.search(entry, depth+1); err != nil {
			return err
		}
	}
	if s.cycles == cyclesBefore {
		s.seen[t] = span{start, len(s.found)}
	}
	return nil
}

func (s *keySearch) add(values ...value.Value) error {
	if len(s.found)+len(values) > value.MaxEntries {
		return value.TooMany()
	}
	s.found = append(s.found, values...)
	return nil
}
