package scriptdata

import (
	"encoding/base64"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// A flight is the stream of React's server components, which Next.js pushes in pieces on __next_f. Each row is a
// hexadecimal id, a colon, and JSON or counted text. In the JSON, a string that starts with "$" stands for something
// else: most often another row, or a path in one.
type flight struct {
	rows     map[uint64]value.Value
	reached  map[uint64]bool              // the rows that have become part of another
	followed map[string]value.Value       // by the reference
	maps     map[*value.Table]value.Value // by their lists of pairs
	depth    int
}

// readFlight gives the rows that are not part of an earlier one, by their ids.
func readFlight(pieces *value.Table, u *json.Unfolder) *value.Table {
	f := flight{
		rows: map[uint64]value.Value{}, reached: map[uint64]bool{},
		followed: map[string]value.Value{}, maps: map[*value.Table]value.Value{},
	}
	for stream := join(pieces); stream != ""; {
		stream = f.readRow(stream)
	}
	tops := value.NewObject(value.KindAny.Type(), 0)
	for _, id := range slices.Sorted(maps.Keys(f.rows)) {
		if !f.reached[id] {
			tops.Set(value.StringKey(strconv.FormatUint(id, 16)), u.Unfold(f.rows[id], f.follow))
		}
	}
	return tops
}

func join(pieces *value.Table) string {
	const textPiece, binaryPiece = 1, 3
	var stream strings.Builder
	for _, piece := range pieces.All() {
		text, _ := item(piece, 1).AsString()
		switch kind, _ := item(piece, 0).Number(); kind {
		case textPiece:
			stream.WriteString(text)
		case binaryPiece:
			bytes, _ := base64.StdEncoding.DecodeString(text) // What is damaged costs only its own rows.
			stream.Write(bytes)
		}
	}
	return stream.String()
}

// readRow reads the first row of stream, and gives the rest. Rows of modules, hints and bytes hold no data.
func (f *flight) readRow(stream string) string {
	const countedTags = "TAOoUSsLlGgMmV"
	id, body, ok := cutHex(stream, ":")
	if ok && body != "" && strings.IndexByte(countedTags, body[0]) >= 0 {
		if size, rest, ok := cutHex(body[1:], ","); ok && size <= uint64(len(rest)) {
			if body[0] == 'T' {
				text := strings.ToValidUTF8(rest[:size], "\uFFFD")
				if strings.HasPrefix(text, "$") {
					text = "$" + text // as in a row of JSON
				}
				f.rows[id] = value.String(value.Detach(text, stream))
			}
			return rest[size:]
		}
	}
	line, rest, _ := strings.Cut(body, "\n")
	if v, err := json.Parse(strings.ToValidUTF8(line, "\uFFFD")); ok && err == nil {
		f.rows[id] = v
	}
	return rest
}

// cutHex reads a hexadecimal number and the mark after it.
func cutHex(s, mark string) (n uint64, rest string, ok bool) {
	rest = strings.TrimLeft(s, "0123456789abcdef")
	n, err := strconv.ParseUint(s[:len(s)-len(rest)], 16, 64)
	rest, ok = strings.CutPrefix(rest, mark)
	return n, rest, ok && err == nil
}

func (f *flight) follow(v value.Value) value.Value {
	text, _ := v.AsString()
	if len(text) < 2 || text[0] != '$' || f.depth > maxHops {
		return v
	}
	if _, ok := f.followed[text]; !ok {
		f.followed[text] = value.Null()
		f.depth++
		f.followed[text] = f.meaning(text)
		f.depth--
	}
	return f.followed[text]
}

// meaning gives what a string that starts with "$" stands for, or else the string.
func (f *flight) meaning(text string) value.Value {
	switch text[1] {
	case '$':
		return value.String(text[1:])
	case 'D': // a date
		return value.String(text[2:])
	case 'n': // a big integer
		return parseOrNull(text[2:])
	case 'u', 'N', 'I', '-': // undefined, NaN, Infinity or -0
		return parseOrNull(text[1:])
	}
	// A row may be marked as lazy, a promise, a map or a set.
	id, path, ok := cutHex(strings.TrimLeft(text[1:], "L@QW")+":", ":")
	row, exists := f.rows[id]
	if !ok || !exists {
		return value.String(text)
	}
	f.reached[id] = f.reached[id] || path == ""
	v := f.follow(row)
	for name := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == ':' }) {
		v = f.follow(property(v, name))
	}
	if text[1] == 'Q' && json.IsList(v) {
		return f.mapOf(v.Table())
	}
	return v
}

func property(v value.Value, name string) value.Value {
	if i := slices.Index([]string{"type", "key", "props"}, name); i >= 0 && json.IsList(v) {
		return item(v, int32(i+1)) // An element is written as ["$", type, key, props].
	}
	return json.Field(v, name)
}

func (f *flight) mapOf(pairs *value.Table) value.Value {
	if object, ok := f.maps[pairs]; ok {
		return object
	}
	object := value.NewObject(value.KindAny.Type(), pairs.Len())
	f.maps[pairs] = object.Value()
	for _, pair := range pairs.All() {
		pair = f.follow(pair)
		if key, ok := value.KeyOf(f.follow(item(pair, 0))); ok {
			object.Set(key, item(pair, 1))
		}
	}
	return object.Value()
}
