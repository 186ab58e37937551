package scriptdata

import (
	"slices"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// A payload is Nuxt 3's data, in the format of the devalue library: a list of values, the first of which is the whole.
// Inside an object or a list, a number is the position of another value. A list that starts with a string is a value
// of the type that it names.
type payload struct {
	list  value.Value
	typed map[int32]value.Value // what such lists were found to mean
	depth int
}

// maxHops bounds a chain of references that lead only to other references.
const maxHops = 100

func readPayload(list value.Value, u *json.Unfolder) value.Value {
	p := payload{list: list, typed: map[int32]value.Value{}}
	return u.Unfold(value.Int(0), p.follow)
}

func (p *payload) follow(position value.Value) value.Value {
	if position.Kind() != value.KindInt || p.depth > maxHops {
		return value.Null()
	}
	at := position.Int()
	v := item(p.list, at) // A negative position is undefined, or a number that JSON cannot hold.
	if !json.IsList(v) || item(v, 0).Kind() != value.KindString {
		return v
	}
	if _, ok := p.typed[at]; !ok {
		p.typed[at] = value.Null()
		p.depth++
		p.typed[at] = p.convert(item(v, 0).Str(), v.Table().Values()[1:])
		p.depth--
	}
	return p.typed[at]
}

// convert gives the nearest that JSON has to a value of a named type.
func (p *payload) convert(typeName string, parts []value.Value) value.Value {
	switch {
	case typeName == "Set":
		return value.NewList(value.KindAny.Type(), parts).Value()
	case typeName == "Map" || typeName == "null": // The second is an object without a prototype.
		object := value.NewObject(value.KindAny.Type(), len(parts)/2)
		for pair := range slices.Chunk(parts[:len(parts)&^1], 2) {
			key := pair[0]
			if typeName == "Map" {
				key = p.follow(key)
			}
			if k, ok := value.KeyOf(key); ok {
				object.Set(k, pair[1])
			}
		}
		return object.Value()
	case len(parts) == 0:
		return value.Null()
	case typeName == "EmptyRef" || typeName == "EmptyShallowRef": // These hold 0, false or "" as JSON.
		text, _ := p.follow(parts[0]).AsString()
		return parseOrNull(text)
	case typeName == "BigInt":
		text, _ := parts[0].AsString()
		return parseOrNull(text)
	case typeName == "Object" || parts[0].Kind() == value.KindString: // a boxed value, a date, a URL or a regex
		return parts[0]
	}
	return p.follow(parts[0]) // a wrapper, such as Reactive
}

func parseOrNull(text string) value.Value {
	if v, err := json.Parse(text); err == nil {
		return v
	}
	return value.Null()
}
