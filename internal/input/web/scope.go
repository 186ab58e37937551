package web

import (
	"fmt"
	"net"
	"strconv"
	"strings"
)

// A hostPattern is one --allow-host.
type hostPattern struct {
	host       string
	port       string // "" is any port
	subdomains bool   // the pattern was *.host
}

func parseHostPatterns(texts []string) ([]hostPattern, error) {
	var patterns []hostPattern
	for _, text := range texts {
		pattern, err := parseHostPattern(text)
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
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
		const forms = "example.com, *.example.com or example.com:8080"
		return p, fmt.Errorf("--allow-host %q: give one host, as in %s", Redact(text), forms)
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

// A scope is a set of hosts and ports.
type scope struct {
	sites   map[string]bool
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

// newWrittenHosts returns the scope of the hosts and ports in texts, which are URLs, bare hosts, or anything else.
func newWrittenHosts(texts []string, allowed []hostPattern) scope {
	written := scope{sites: map[string]bool{}, allowed: allowed}
	for _, text := range texts {
		if loc, ok := writtenLocation(strings.TrimSpace(text)); ok {
			written.sites[loc.site()] = true
		}
	}
	return written
}

// writtenLocation takes a text without a scheme for a host only if it is plainly spelled as one. The URL parser alone
// would take any word for a host, and "0" for this machine.
func writtenLocation(text string) (location, bool) {
	if IsURL(text) {
		loc, _, err := locate("", text)
		return loc, err == nil
	}
	site, _, _ := strings.Cut(strings.ToLower(text), "/")
	if site != "localhost" && !strings.ContainsAny(site, ".:") {
		return location{}, false
	}
	loc, _, err := locate("", "http://"+site)
	return loc, err == nil && (loc.site() == site || loc.hostPort() == site)
}
