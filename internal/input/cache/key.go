package cache

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"net/http"
	"sync"

	"hawk/internal/input/warc"
)

// These fields of a response record say what was asked, besides the URL.
const (
	methodField = "Hawk-Method"
	digestField = "Hawk-Request-Digest"
)

// A Key tells one request from another.
type Key struct {
	Method     string
	URL        string
	BodyDigest string // "" if the request has no body
}

// NewKey returns the key of a request.
func NewKey(method, url string, body []byte) Key {
	key := Key{Method: method, URL: url}
	if len(body) > 0 {
		key.BodyDigest = fmt.Sprintf("sha256:%x", sha256.Sum256(body))
	}
	return key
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
	}
}

// A keyHash stands for a key in the index and in labels.
type keyHash [16]byte

// noHash is the hash of a record that answers no request.
var noHash keyHash

func (s *Store) hash(k Key) keyHash {
	sum := sha256.Sum256([]byte(k.Method + " " + k.BodyDigest + " " + s.options.Canonical(k.URL)))
	return keyHash(sum[:len(noHash)])
}

// An index holds the offsets of the records that answer each request. Its zero value is empty.
type index struct {
	mu      sync.RWMutex
	latest  map[keyHash]int64
	earlier map[int64]int64 // from a record to the one that it replaced
}

func (x *index) add(hash keyHash, offset int64) {
	if hash == noHash {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.latest == nil {
		x.latest = map[keyHash]int64{}
		x.earlier = map[int64]int64{}
	}
	if replaced, ok := x.latest[hash]; ok {
		x.earlier[offset] = replaced
	}
	x.latest[hash] = offset
}

func (x *index) find(hash keyHash) (offset int64, ok bool) {
	x.mu.RLock()
	defer x.mu.RUnlock()
	offset, ok = x.latest[hash]
	return offset, ok
}

// drop forgets the latest record of a request, if that is still the one at offset.
func (x *index) drop(hash keyHash, offset int64) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.latest[hash] != offset {
		return
	}
	if replaced, ok := x.earlier[offset]; ok {
		x.latest[hash] = replaced
	} else {
		delete(x.latest, hash)
	}
}
