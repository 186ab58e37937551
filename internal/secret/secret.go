// Package secret knows the secrets of a run by their values, wherever a program or a script puts them.
//
// A password is what was sent or typed as one, or what the environment gave under such a name. Nothing derived from it
// may be stored. Any other secret is a long value that the environment gave under a name such as API_KEY. It is stored
// as a mask with a short check in it, so that a request with another key does not get this one's answer.
package secret

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// minLength is the length from which a value is taken for the secret wherever it stands. A shorter one is too likely
// to be there by chance, so it counts only as the whole value of a field.
const minLength = 8

const passwordMask = "~masked~"

// A Set is safe for many goroutines, and its zero value is empty. A nil Set masks nothing.
type Set struct {
	mu        sync.RWMutex
	passwords []string
	masks     []mask // the longest first, since one secret may be a part of another
}

// A mask stands for one spelling of a secret.
type mask struct{ spelling, text string }

// AddPassword notes a password.
func (s *Set) AddPassword(password string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if password == "" || slices.Contains(s.passwords, password) {
		return
	}
	s.passwords = append(s.passwords, password)
	for _, spelling := range Spellings(password) {
		if len(password) >= minLength {
			s.add(mask{spelling, passwordMask})
			continue
		}
		for _, field := range []string{`value="%s"`, "=%s&", "=%s:", "=%s "} {
			s.add(mask{fmt.Sprintf(field, spelling), fmt.Sprintf(field, passwordMask)})
		}
	}
}

// AddVariable notes the value of a variable of the environment, if its name says that it is a secret.
func (s *Set) AddVariable(name, value string) {
	switch {
	case NamesPassword(name) && name != "PWD":
		s.AddPassword(value)
	case hasWord(name, "secret", "token", "key") && len(value) >= minLength:
		s.mu.Lock()
		defer s.mu.Unlock()
		for _, spelling := range Spellings(value) {
			s.add(mask{spelling, "~masked-" + Check(spelling) + "~"})
		}
	}
}

func (s *Set) add(m mask) {
	if !slices.Contains(s.masks, m) {
		s.masks = append(s.masks, m)
		slices.SortStableFunc(s.masks, func(a, b mask) int { return len(b.spelling) - len(a.spelling) })
	}
}

// IsPassword reports whether value is a known password.
func (s *Set) IsPassword(value string) bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.Contains(s.passwords, value)
}

// HasPassword reports whether text holds a known password, however it is spelled. A short one may be there by chance.
func (s *Set) HasPassword(text string) bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.ContainsFunc(s.passwords, func(password string) bool { return isIn(text, password) })
}

func isIn(text, v string) bool {
	return slices.ContainsFunc(Spellings(v), func(spelling string) bool { return strings.Contains(text, spelling) })
}

// Mask returns text with a mask in the place of each secret.
func (s *Set) Mask(text string) string {
	if s == nil {
		return text
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	if len(s.masks) == 0 {
		return text
	}
	text += " " // So a field also ends where the text does.
	for _, m := range s.masks {
		text = strings.ReplaceAll(text, m.spelling, m.text)
	}
	return strings.TrimSuffix(text, " ")
}

// Unmask undoes Mask for the secrets that are no passwords.
func (s *Set) Unmask(text string) string {
	if s == nil {
		return text
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, m := range s.masks {
		if !strings.Contains(m.text, passwordMask) {
			text = strings.ReplaceAll(text, m.text, m.spelling)
		}
	}
	return text
}

// Check returns enough of a digest to tell two values apart, and too little to find either.
func Check(value string) string {
	digest := sha256.Sum256([]byte(value))
	return fmt.Sprintf("%x", digest[:3])
}

// Spellings returns a value as a URL, a page, JSON or a script might repeat it.
func Spellings(value string) []string {
	quoted, _ := json.Marshal(value) // A string cannot fail.
	inQuery := url.QueryEscape(value)
	inScript := strings.NewReplacer("+", "%20", "%21", "!", "%27", "'", "%28", "(", "%29", ")", "%2A", "*")
	inBrowser := strings.NewReplacer(" ", "%20", `"`, "%22", "'", "%27", "<", "%3C", ">", "%3E")
	inForm := strings.NewReplacer("%2A", "*", "~", "%7E")
	inStringify := strings.NewReplacer(`\u0026`, "&", `\u003c`, "<", `\u003e`, ">")
	inSnapshot := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	inAttribute := strings.ReplaceAll(inSnapshot.Replace(value), `"`, "&quot;")
	inJSON := string(quoted[1 : len(quoted)-1])
	spellings := []string{
		value, inQuery, inScript.Replace(inQuery), inForm.Replace(inQuery), inBrowser.Replace(value),
		url.PathEscape(value), html.EscapeString(value), inSnapshot.Replace(value), inAttribute,
		inJSON, inStringify.Replace(inJSON),
		base64.RawStdEncoding.EncodeToString([]byte(value)),
	}
	if len(value) >= minLength {
		spellings = append(spellings, withinBase64(value)...)
	}
	slices.Sort(spellings)
	return slices.Compact(spellings)
}

// withinBase64 returns the digits that a value gives in the Base64 of a longer text, such as "user:password". They
// depend on where it starts among three bytes. Those that it shares with its neighbours are left out.
func withinBase64(value string) (spellings []string) {
	for before := range 3 {
		text := append(make([]byte, before), value...)
		digits := base64.RawStdEncoding.EncodeToString(text)
		spellings = append(spellings, digits[(before*8+5)/6:len(text)*8/6])
	}
	return spellings
}

// NamesPassword reports whether one of the words of a name means a password.
func NamesPassword(name string) bool {
	return hasWord(name, "password", "passwd", "passphrase", "passcode", "pwd", "pw")
}

// hasWord reports whether name holds one of words, whole. Anything but a letter parts words, and so does camel case.
func hasWord(name string, words ...string) bool {
	var spaced []rune
	afterLower := false
	for _, c := range name {
		if afterLower && unicode.IsUpper(c) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, unicode.ToLower(c))
		afterLower = unicode.IsLower(c)
	}
	own := strings.FieldsFunc(string(spaced), func(c rune) bool { return !unicode.IsLetter(c) })
	return slices.ContainsFunc(own, func(word string) bool { return slices.Contains(words, word) })
}
