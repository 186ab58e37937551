package watch

import (
	"bytes"
	"hash/maphash"
	"iter"
	"strconv"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// These functions read JSON as hawk writes it, with no white space, and make no tables of it where they can help it.
// They take any bytes without harm, and rely on the state's checksum for the rest.

// entries yields the names and values of an object, or the values of an array with nil. Both are JSON.
func entries(text []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(name, value []byte) bool) {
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
				if i == start || !yield(name, text[start:i]) {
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
// and since each run has seeds of its own, no page can arrange it.
type digest uint64

// digestOf returns the same for values that differ only in the order of an object's entries, or as 4 and 4.0 do.
func digestOf(seed maphash.Seed, text []byte) digest {
	if text[0] != '{' && text[0] != '[' {
		return digest(maphash.Bytes(seed, bytes.TrimSuffix(text, []byte(".0"))))
	}
	sum := digest(maphash.Bytes(seed, text[:1]))
	place := digest(0)
	for name, inner := range entries(text) {
		place++
		if name != nil {
			place = digest(maphash.Bytes(seed, name))
		}
		sum += digest(maphash.Comparable(seed, [2]digest{place, digestOf(seed, inner)}))
	}
	return sum
}

// decode returns the value of JSON text, sooner than the parser if it is a plain string or a small int.
func decode(text []byte) (value.Value, error) {
	switch {
	case len(text) > 1 && text[0] == '"' && bytes.IndexByte(text, '\\') < 0:
		return value.String(string(text[1 : len(text)-1])), nil
	case len(text) < len("2147483648") && isDigits(text):
		n, err := strconv.Atoi(string(text))
		return value.Int(int32(n)), err
	}
	return json.Parse(string(text))
}

func isDigits(text []byte) bool {
	for _, c := range text {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}
