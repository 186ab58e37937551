package watch

import (
	"bytes"
	"hash/maphash"
	"iter"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// A record is handled as its line in the state file, a JSON object with no white space, and is seldom made a table
// again. The functions here take any bytes without harm, and rely on the file's checksum for the rest.

// appendRecord appends t as an object, even if it is a list. A whole double keeps its ".0", and so its type.
func appendRecord(line []byte, t *value.Table) ([]byte, error) {
	line = append(line, '{')
	separator := ""
	for k, v := range t.All() {
		var err error
		line = append(appendName(append(line, separator...), k.String()), ':')
		separator = ","
		start := len(line)
		line, err = json.Append(line, v)
		if err != nil {
			return nil, err
		}
		if v.Kind() == value.KindDouble && v.Spelling() == "" && isShortInteger(line[start:]) {
			line = append(line, ".0"...)
		}
	}
	return append(line, '}'), nil
}

// isShortInteger leaves out the integers that would be read back with a spelling, and then be written with the ".0".
func isShortInteger(number []byte) bool {
	const doubleDigits = 15
	return len(number) <= doubleDigits && len(bytes.TrimLeft(number, "-0123456789")) == 0
}

func appendName(b []byte, name string) []byte {
	b, _ = json.Append(b, value.String(name)) // A key is never too long.
	return b
}

// A member is an entry of an object, or of an array, where it has no name. Both parts are JSON.
type member struct{ name, value []byte }

// members yields the entries of an object or an array.
func members(text []byte) iter.Seq[member] {
	return func(yield func(member) bool) {
		var name []byte
		start, depth := 1, 0
		for i := 1; i < len(text); i++ {
			switch c := text[i]; {
			case c == '"':
				i = stringEnd(text, i)
			case c == '{' || c == '[':
				depth++
			case depth > 0 && (c == '}' || c == ']'):
				depth--
			case depth > 0:
			case c == ':':
				name = text[start:i]
				start = i + 1
			case c == ',' || c == '}' || c == ']':
				if i == start || !yield(member{name, text[start:i]}) {
					return
				}
				start = i + 1
			}
		}
	}
}

// stringEnd returns the index of the quote that closes the one at i.
func stringEnd(text []byte, i int) int {
	for i++; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

// A digest stands for a key or a record while the run lasts. Two that differ have the same one by a chance of 2^-64,
// and since each run has a seed of its own, no page can arrange it.
type digest uint64

// digestOf returns the same for values that differ only in the order of an object's members, or as 4 and 4.0 do.
func digestOf(seed maphash.Seed, text []byte) digest {
	if text[0] != '{' && text[0] != '[' {
		return digest(maphash.Bytes(seed, bytes.TrimSuffix(text, []byte(".0"))))
	}
	sum := digest(text[0])
	place := digest(0)
	for m := range members(text) {
		place++
		if m.name != nil {
			place = digest(maphash.Bytes(seed, m.name))
		}
		sum += pair(seed, place, digestOf(seed, m.value))
	}
	return sum
}

// pair binds a value to its place, so that the pairs of a record can be added up in any order.
func pair(seed maphash.Seed, place, value digest) digest {
	return digest(maphash.Comparable(seed, [2]digest{place, value}))
}

// decode returns the value of JSON text.
func decode(text []byte) (value.Value, error) {
	if len(text) > 1 && text[0] == '"' && bytes.IndexByte(text, '\\') < 0 {
		return value.String(string(text[1 : len(text)-1])), nil
	}
	return json.Parse(string(text))
}
