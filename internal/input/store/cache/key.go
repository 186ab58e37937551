package cache

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"net/http"

	"hawk/internal/input/warc"
)

// These fields of a response record say what was asked, besides the URL.
const (
	methodField = "Hawk-Method"
	digestField = "Hawk-Request-Digest"
)

// FetchField is "yes" in a recording's answers to the requests that the program itself made.
const FetchField = "Hawk-Fetch"

// A Key tells one request from another.
type Key struct {
	Method     string
	URL        string
	BodyDigest string // "" if the request has no body
	Partial    bool   // only the start of the answer is wanted, and stored
}

// Fields returns the fields that a response record needs in order to be found under k.
func (k Key) Fields() []warc.Field {
	return []warc.Field{{Name: methodField, Value: k.Method}, {Name: digestField, Value: k.BodyDigest}}
}

// keyOf returns the key of a response record. One that names no method answers a GET.
func keyOf(fields http.Header) Key {
	return Key{
		Method:     cmp.Or(fields.Get(methodField), http.MethodGet),
		URL:        warc.TargetURI(fields),
		BodyDigest: fields.Get(digestField),
		Partial:    warc.IsPartial(fields),
	}
}

// A keyHash stands for a key in the index and in labels.
type keyHash [16]byte

// noHash is the hash of a record that answers no request.
var noHash keyHash

func (s *Store) hash(k Key) keyHash {
	url := s.options.Canonical(k.URL)
	sum := sha256.Sum256(fmt.Appendf(nil, "%s\n%s\n%s\n%t", k.Method, url, k.BodyDigest, k.Partial))
	return keyHash(sum[:len(noHash)])
}
