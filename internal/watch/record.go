package watch

import (
	"bytes"
	"hash/maphash"
	"slices"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// A record is a line of a state file, split into its members.
type record []member

type member struct {
	field *field
	value []byte // in JSON
}

// A field is a name that records have.
type field struct {
	name     value.Key
	quoted   []byte       // the name in JSON
	seed     maphash.Seed // of its own, so that the digests of a record's values can be added up in any order
	isKey    bool
	compared bool
	listed   bool // It is among the columns of the output.
	tally    tally
}

// digests returns those of the record's key and of its compared fields.
func (r record) digests() (key, content digest) {
	for _, m := range r {
		d := m.digest()
		if m.field.isKey {
			key += d
		}
		if m.field.compared {
			content += d
		}
	}
	return key, content
}

func (m member) digest() digest { return digestOf(m.field.seed, m.value) }

// key returns the members that identify the record.
func (r record) key() record {
	return slices.DeleteFunc(slices.Clone(r), func(m member) bool { return !m.field.isKey })
}

// find returns the member of a field, which is most likely at a given place.
func (r record) find(f *field, likely int) (member, bool) {
	if likely < len(r) && r[likely].field == f {
		return r[likely], true
	}
	i := slices.IndexFunc(r, func(m member) bool { return m.field == f })
	if i < 0 {
		return member{}, false
	}
	return r[i], true
}

// A codec turns tables and lines into records. What it returns is good until the same method is called again.
type codec struct {
	key, ignore []string
	fields      map[value.Key]*field

	// Most records have the fields of the one before, in the same places, and then no name is looked up.
	encoded, split record
	line           []byte
}

func (c *codec) field(name value.Key) *field {
	f := c.fields[name]
	if f == nil {
		f = &field{name: name, seed: maphash.MakeSeed(), compared: !slices.Contains(c.ignore, name.String())}
		f.isKey = slices.Contains(c.key, name.String()) || len(c.key) == 0 && f.compared
		f.quoted, _ = json.Append(nil, value.String(name.String())) // A key is never too long.
		c.fields[name] = f
	}
	return f
}

// encode returns t as a record and as a line. A list becomes an object. A whole double keeps its ".0", and so its type.
func (c *codec) encode(t *value.Table) (r record, line []byte, err error) {
	last := c.encoded
	r = last[:0]
	line = append(c.line[:0], '{')
	for name, v := range t.All() {
		var f *field
		if len(r) < len(last) && last[len(r)].field.name == name {
			f = last[len(r)].field
		} else {
			f = c.field(name)
		}
		if len(r) > 0 {
			line = append(line, ',')
		}
		line = append(append(line, f.quoted...), ':')
		start := len(line)
		line, err = json.Append(line, v)
		if err != nil {
			return nil, nil, err
		}
		if v.Kind() == value.KindDouble && v.Spelling() == "" && isShortInteger(line[start:]) {
			line = append(line, ".0"...)
		}
		r = append(r, member{f, line[start:]})
	}
	c.encoded = r
	c.line = append(line, "}\n"...)
	return r, c.line, nil
}

// isShortInteger leaves out the integers that would be read back with a spelling, and then be written with the ".0".
func isShortInteger(number []byte) bool {
	const doubleDigits = 15
	return len(number) <= doubleDigits && isDigits(bytes.TrimPrefix(number, []byte("-")))
}

// read returns the record of a line, whose bytes it shares.
func (c *codec) read(line []byte) record {
	last := c.split
	r := last[:0]
	for quoted, text := range entries(line) {
		if len(r) < len(last) && bytes.Equal(last[len(r)].field.quoted, quoted) {
			r = append(r, member{last[len(r)].field, text})
			continue
		}
		decoded, _ := decode(quoted)
		name, _ := decoded.AsString()
		r = append(r, member{c.field(value.StringKey(name)), text})
	}
	c.split = r
	return r
}
