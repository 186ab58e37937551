package value

import "strconv"

// A Key is a table key. To a program every key is a string. One that is the
// decimal form of an int is held as that int, so t[i] formats nothing. Keys compare with ==.
type Key struct {
	name  string
	num   int32
	isNum bool
}

// IntKey returns the key that is n's decimal string.
func IntKey(n int32) Key { return Key{num: n, isNum: true} }

// StringKey returns s as a key.
func StringKey(s string) Key {
	if s == "" || s[0] > '9' {
		return Key{name: s}
	}
	return parseKey(s)
}

func parseKey(s string) Key {
	digits := s
	sign := int64(1)
	if s[0] == '-' {
		digits = s[1:]
		sign = -1
	}
	if digits == "" || len(digits) > len("2147483648") || digits[0] == '0' && len(s) > 1 {
		return Key{name: s}
	}
	var n int64
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 {
			return Key{name: s}
		}
		n = n*10 + sign*int64(digit)
	}
	if n != int64(int32(n)) {
		return Key{name: s}
	}
	return IntKey(int32(n))
}

// KeyOf returns v as a key; ok is false unless v is an int, a string, or a number with
// a spelling, since an id in JSON may be too long for an int.
func KeyOf(v Value) (k Key, ok bool) {
	switch v.Kind() {
	case KindInt:
		return IntKey(v.Int()), true
	case KindString:
		return StringKey(v.Str()), true
	case KindDouble:
		return StringKey(v.Spelling()), v.Spelling() != ""
	}
	return Key{}, false
}

func (k Key) String() string {
	if k.isNum {
		return strconv.Itoa(int(k.num))
	}
	return k.name
}
