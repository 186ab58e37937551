package web

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"golang.org/x/net/http/httpguts"
)

// A hostPattern is one --allow-host.
type hostPattern struct {
	host       string
	port       string // "" is any port
	subdomains bool   // the pattern was *.host
}

func parseHostPattern(text string) (hostPattern, error) {
	var p hostPattern
	rest := text
	if IsURL(rest) {
		_, rest, _ = strings.Cut(strings.TrimSuffix(rest, "/"), "://")
	}
	rest, p.subdomains = strings.CutPrefix(rest, "*.")
	loc, _, err := locate("", "http://"+rest)
	if err != nil || strings.ContainsAny(rest, `/\?#@*,`) {
		return p, fmt.Errorf("--allow-host %q: give one host, as in example.com, *.example.com or example.com:8080", Redact(text))
	}
	p.host = loc.host()
	if _, port, err := net.SplitHostPort(rest); err == nil && port != "" {
		number, _ := strconv.Atoi(port) // locate has checked it
		p.port = strconv.Itoa(number)
	}
	return p, nil
}

func (p hostPattern) matches(loc location) bool {
	host, port, _ := net.SplitHostPort(loc.hostPort())
	return (host == p.host || p.subdomains && strings.HasSuffix(host, "."+p.host)) && (p.port == "" || p.port == port)
}

// A scope is where followed links may lead.
type scope struct {
	sites   map[string]bool // of the start URLs, as typed and as redirected
	allowed []hostPattern
}

func (s *scope) contains(loc location) bool {
	for _, p := range s.allowed {
		if p.matches(loc) {
			return true
		}
	}
	return s.sites[loc.site()]
}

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
