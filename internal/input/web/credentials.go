package web

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"
)

// parseHeaders reads the -H flags. Its errors quote no value, since one may be a secret.
func parseHeaders(lines []string) (http.Header, error) {
	header := http.Header{}
	for _, line := range lines {
		name, value, ok := strings.Cut(line, ":")
		if !ok || !httpguts.ValidHeaderFieldName(name) {
			return nil, errors.New("-H takes a header in the form 'Name: value'")
		}
		header.Add(name, strings.Trim(value, " \t"))
	}
	return checkHeaders(header)
}

// checkHeaders returns the headers under their usual spellings. Its errors quote no value.
func checkHeaders(given http.Header) (http.Header, error) {
	header := http.Header{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !httpguts.ValidHeaderFieldName(name) {
			return nil, fmt.Errorf("%.60q cannot be the name of a header", name)
		}
		for _, value := range given[name] {
			if !httpguts.ValidHeaderFieldValue(value) {
				return nil, fmt.Errorf("the header %s holds a line break or another control character", name)
			}
			header.Add(name, value)
		}
	}
	return header, nil
}

// A keyring holds what the user gave for the sites that they typed, and for no others.
type keyring struct {
	header http.Header
	typed  map[string]*url.Userinfo // by origin; nil if the URL had no credentials
}

func newKeyring(header http.Header, typed []string) keyring {
	k := keyring{header, map[string]*url.Userinfo{}}
	for _, text := range typed {
		if loc, user, err := locate("", text); err == nil {
			k.trust(loc, user)
		}
	}
	return k
}

// trust notes a typed URL. The first credentials for an origin stay.
func (k *keyring) trust(loc location, user *url.Userinfo) {
	if k.typed[loc.origin()] == nil {
		k.typed[loc.origin()] = user
	}
}

// credentialsFor returns what may be sent to loc. What was typed for http also goes to https, never the other way.
func (c *Client) credentialsFor(loc location) credentials {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, origin := range [...]string{loc.origin(), "http://" + loc.site()} {
		if user, ok := c.keyring.typed[origin]; ok {
			return credentials{c.keyring.header, user}
		}
	}
	return credentials{}
}

// mayShareCredentialsWith reports whether what was meant for l may go to other: the same origin, or its https twin.
func (l location) mayShareCredentialsWith(other location) bool {
	return l.origin() == other.origin() || l.origin() == "http://"+other.site()
}

// credentials are the -H headers, and the user and password of a URL, that go with a request.
type credentials struct {
	header http.Header
	user   *url.Userinfo
}

func (c credentials) addTo(req *http.Request) {
	if c.user != nil {
		password, _ := c.user.Password()
		req.SetBasicAuth(c.user.Username(), password)
	}
	maps.Copy(req.Header, c.header)
}
