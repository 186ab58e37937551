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
