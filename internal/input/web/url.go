package web

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"

	"hawk/internal/data/weburl"
)

var errScheme = errors.New("only http and https URLs can be fetched")

// A location is an http or https URL in the form that browsers give it, without credentials or a fragment.
type location struct {
	text string // what names the page, to the user and in the set of visited pages
	url  *url.URL
}

// IsURL reports whether name is meant as an http or https URL.
func IsURL(name string) bool {
	scheme, _, ok := strings.Cut(name, "://")
	return ok && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}

// Canonical returns the name under which the absolute URL link is visited, or false if it cannot be fetched.
func Canonical(link string) (string, bool) {
	loc, _, err := locate("", link)
	return loc.text, err == nil
}

// Identity returns the same text for canonical URLs that differ only in the spelling of an escape: %7e, %7E and ~.
// It is for comparing. A server is sent the spelling that the page gave.
func Identity(url string) string {
	// These have no meaning in a path or a query, so they are the same bare or escaped.
	const meaningless = "|^`{}[]\\"
	if !strings.ContainsAny(url, "%"+meaningless) {
		return url
	}
	var b strings.Builder
	for i := 0; i < len(url); i++ {
		c := url[i]
		escaped := c == '%' && isHexAt(url, i+1) && isHexAt(url, i+2)
		if escaped {
			code, _ := strconv.ParseUint(url[i+1:i+3], 16, 8)
			c = byte(code)
			i += 2
		}
		if c == '%' || escaped && !isUnreserved(c) && strings.IndexByte(meaningless, c) < 0 {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

func isUnreserved(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte("-._~", c) >= 0
}

func isHexAt(s string, i int) bool {
	return i < len(s) && strings.IndexByte("0123456789abcdefABCDEF", s[i]) >= 0
}

// Redact returns a URL as it was typed, less anything that could be credentials. It is for messages about invalid URLs.
func Redact(typed string) string {
	scheme, rest, ok := strings.Cut(typed, "://")
	if !ok {
		return typed
	}
	return scheme + "://" + rest[strings.LastIndexByte(rest, '@')+1:]
}

// locate resolves ref as a browser would, and sets its credentials apart. Its errors never quote ref.
func locate(base, ref string) (location, *url.Userinfo, error) {
	invalid := errors.New("not a valid URL")
	text, err := weburl.Resolve(base, ref)
	if err != nil {
		return location{}, nil, invalid
	}
	if !IsURL(text) {
		return location{}, nil, errScheme
	}
	text, _, _ = strings.Cut(text, "#")
	scheme, rest, _ := strings.Cut(text, "://")
	authority, rest, _ := strings.Cut(rest, "/")
	path, query, hasQuery := strings.Cut(rest, "?")
	u, err := url.Parse(scheme + "://" + escapeStrays(authority+"/"+path))
	if err != nil {
		return location{}, nil, invalid
	}
	user := u.User
	u.User = nil
	u.RawQuery = query
	u.ForceQuery = hasQuery
	return location{scheme + "://" + u.Host + "/" + rest, u}, user, nil
}

// escapeStrays encodes the characters that browsers leave bare and net/url does not accept. Left to itself, net/url
// would refuse a lone %, or encode the whole path anew and turn %2F into a slash.
func escapeStrays(s string) string {
	return escapeWhere(s, func(i int) bool {
		return s[i] == '|' || s[i] == '^' || s[i] == '%' && !(isHexAt(s, i+1) && isHexAt(s, i+2))
	})
}

func escapeWhere(s string, needsEscape func(i int) bool) string {
	var b strings.Builder
	for i, c := range []byte(s) {
		if needsEscape(i) {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

// origin is the scheme, host and port.
func (l location) origin() string { return l.url.Scheme + "://" + l.url.Host }

// site is the host and port. A default port is left out, so that a site's http and https addresses are one site.
func (l location) site() string { return l.url.Host }

func (l location) host() string { return l.url.Hostname() }

func (l location) hostPort() string {
	port := l.url.Port()
	switch {
	case port != "":
	case l.url.Scheme == "https":
		port = "443"
	default:
		port = "80"
	}
	return net.JoinHostPort(l.host(), port)
}

// Route returns the fragment of url if it names a page of a script's own, as #/cart and #!cart do, or else "".
func Route(url string) string {
	_, fragment, _ := strings.Cut(url, "#")
	if strings.Trim(fragment, "!/") == "" || fragment[0] != '/' && fragment[0] != '!' {
		return ""
	}
	return "#" + fragment
}

// CutFragment splits a URL before its #.
func CutFragment(url string) (address, fragment string) {
	address, _, _ = strings.Cut(url, "#")
	return address, url[len(address):]
}
