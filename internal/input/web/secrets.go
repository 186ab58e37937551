package web

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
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
		if value = strings.Trim(value, " \t"); !httpguts.ValidHeaderFieldValue(value) {
			return nil, fmt.Errorf("-H %s: the value holds a line end or another control character", name)
		}
		header.Add(name, value)
	}
	return header, nil
}

// A keyring holds what the user gave for the sites that they typed, and for no others.
type keyring struct {
	header http.Header
	typed  map[string]*url.Userinfo // by origin; nil if the URL had no credentials
}

// trust notes a typed URL. The first credentials for an origin stay.
func (k *keyring) trust(loc location, user *url.Userinfo) {
	if k.typed[loc.origin()] == nil {
		k.typed[loc.origin()] = user
	}
}

// secretsFor returns what may be sent to loc. What was typed for http also goes to https, never the other way.
func (k *keyring) secretsFor(loc location) secrets {
	for _, origin := range [...]string{loc.origin(), "http://" + loc.site()} {
		if user, ok := k.typed[origin]; ok {
			return secrets{k.header, user}
		}
	}
	return secrets{}
}

type secrets struct {
	header http.Header
	user   *url.Userinfo
}

func (s secrets) addTo(req *http.Request) {
	if s.user != nil {
		password, _ := s.user.Password()
		req.SetBasicAuth(s.user.Username(), password)
	}
	for name, values := range s.header {
		req.Header[name] = values
	}
	if host := s.header.Get("Host"); host != "" {
		req.Host = host
	}
}
