package builtin

import (
	"net/url"
	"slices"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/page/form"
	"hawk/internal/value"
)

// A cache or a recording must hold nothing derived from a password, so each request lists those that it carries.
// A form marks them itself. Elsewhere a password is known by its key, or by the variable that it came from.

// knownPasswords are the values that env gave for names such as PASSWORD.
type knownPasswords []string

func (k *knownPasswords) note(variable, text string) {
	isFolder := variable == "PWD" || variable == "OLDPWD"
	if text != "" && namesPassword(variable) && !isFolder && !slices.Contains(*k, text) {
		*k = append(*k, text)
	}
}

// inOption returns the passwords in the option query, form, json or body. A string there is encoded already.
func (k knownPasswords) inOption(v value.Value) []string {
	text, ok := v.AsString()
	if !ok {
		return k.inValue("", v, 0)
	}
	var passwords []string
	for _, password := range k {
		if strings.Contains(text, password) {
			passwords = append(passwords, password)
		}
	}
	if parsed, err := json.Parse(text); err == nil {
		return append(passwords, k.inValue("", parsed, 0)...)
	}
	return append(passwords, k.inQuery(text, namesPassword)...)
}

// inLink returns the passwords in a link's query.
func (k knownPasswords) inLink(link string) []string {
	link, _, _ = strings.Cut(link, "#")
	_, query, _ := strings.Cut(link, "?")
	return k.inQuery(query, saysPassword)
}

// inFields returns the passwords among the fields of a form, whose own password control may be the work of a script.
func (k knownPasswords) inFields(fields []form.Field) []string {
	var passwords []string
	for _, field := range fields {
		for _, text := range field.Values {
			if saysPassword(field.Name) || slices.Contains(k, text) {
				passwords = append(passwords, text)
			}
		}
	}
	return passwords
}

// inQuery is more lenient than url.ParseQuery, since a program may not have escaped the password.
func (k knownPasswords) inQuery(query string, isPasswordKey func(string) bool) []string {
	var passwords []string
	for pair := range strings.SplitSeq(query, "&") {
		key, raw, _ := strings.Cut(pair, "=")
		text, err := url.QueryUnescape(raw)
		if err != nil {
			text = raw
		}
		if raw != "" && isPasswordKey(key) || slices.Contains(k, raw) || slices.Contains(k, text) {
			passwords = append(passwords, raw, text)
		}
	}
	return passwords
}

// inValue returns the passwords in v, which stands under key.
func (k knownPasswords) inValue(key string, v value.Value, depth int) []string {
	const maxDepth = 8 // A table may hold itself.
	var passwords []string
	switch v.Kind() {
	case value.KindNull, value.KindBool: // "show_password": false is a setting.
	case value.KindTable:
		if depth > maxDepth {
			return nil
		}
		isList := v.Table().IsList()
		for innerKey, inner := range v.Table().All() {
			if !isList {
				key = innerKey.String()
			}
			passwords = append(passwords, k.inValue(key, inner, depth+1)...)
		}
	default:
		if text := v.String(); namesPassword(key) || slices.Contains(k, text) {
			passwords = append(passwords, text)
		}
	}
	return passwords
}

// namesPassword reports whether a key holds a word for a password. "passengers", "compass" and "secretary" do not.
func namesPassword(key string) bool {
	key = strings.ReplaceAll(strings.ToLower(key), "secretar", "")
	for _, word := range []string{"passw", "passphrase", "passcode", "pwd", "secret"} {
		if strings.Contains(key, word) {
			return true
		}
	}
	words := strings.FieldsFunc(key, func(r rune) bool { return r < 'a' || r > 'z' })
	return slices.Contains(words, "pass") || slices.Contains(words, "pw")
}

// saysPassword is the stricter test for links and forms, where keys such as "secret" and "pass" often guard nothing.
func saysPassword(key string) bool { return strings.Contains(strings.ToLower(key), "passw") }
