package secret

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"hawk/internal/request"
)

// A Field is a named value in a request's query or body.
type Field struct {
	Name, Value string
	InBody      bool
}

// PasswordsIn returns the passwords that r carries, and remembers those that are long enough to be known elsewhere.
// Only the program's word makes a value a password. One in a link or from a script must be known already.
func (s *Set) PasswordsIn(r *request.Request) []string {
	found := slices.Clone(r.Passwords)
	fields := Fields(r)
	for _, f := range fields {
		named := NamesPassword(f.Name) || f.InBody && (hasWord(f.Name, "secret") || f.Name == "pass")
		if named && r.Is(request.Program) && !r.Form || s.IsPassword(f.Value) && (named || !r.Is(request.Input)) {
			found = append(found, f.Value)
		}
	}
	for _, password := range found {
		if len(password) >= minLength {
			s.AddPassword(password)
		}
	}
	bodyHasFields := slices.ContainsFunc(fields, func(f Field) bool { return f.InBody })
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, password := range s.passwords {
		long := len(password) >= minLength
		if long && isIn(r.URL, password) || (long || !bodyHasFields) && isIn(string(r.Body), password) {
			found = append(found, password)
		}
	}
	return found
}

// Fields returns the values in r's query, and in its body if that is JSON or pairs.
func Fields(r *request.Request) []Field {
	address, _, _ := strings.Cut(r.URL, "#")
	_, query, _ := strings.Cut(address, "?")
	fields := appendPairs(nil, query, false)
	if !json.Valid(r.Body) {
		return appendPairs(fields, string(r.Body), true)
	}
	var body any
	decoder := json.NewDecoder(bytes.NewReader(r.Body))
	decoder.UseNumber()
	_ = decoder.Decode(&body) // It is valid.
	return appendJSON(fields, "", body)
}

// appendPairs is more lenient than url.ParseQuery, since a program may not have escaped the password.
func appendPairs(fields []Field, pairs string, inBody bool) []Field {
	for pair := range strings.SplitSeq(pairs, "&") {
		name, raw, _ := strings.Cut(pair, "=")
		if raw == "" || strings.ContainsAny(name, "<{ \r\n") { // Such a body is markup or text.
			continue
		}
		name, _ = url.QueryUnescape(name)
		fields = append(fields, Field{name, raw, inBody})
		if value, err := url.QueryUnescape(raw); err == nil && value != raw {
			fields = append(fields, Field{name, value, inBody})
		}
	}
	return fields
}

// appendJSON leaves out booleans and null: "show_password": false is a setting.
func appendJSON(fields []Field, name string, v any) []Field {
	switch v := v.(type) {
	case map[string]any:
		for key, inner := range v {
			fields = appendJSON(fields, key, inner)
		}
	case []any:
		for _, inner := range v {
			fields = appendJSON(fields, name, inner)
		}
	case string, json.Number:
		fields = append(fields, Field{name, fmt.Sprint(v), true})
	}
	return fields
}
