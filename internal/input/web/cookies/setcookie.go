package cookies

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/net/publicsuffix"

	"hawk/internal/text/ascii"
)

// parseSetCookie reads one Set-Cookie header from u. It reports false for a cookie that must be ignored.
func parseSetCookie(line string, u *url.URL, now time.Time) (cookie, bool) {
	pair, attributes, _ := strings.Cut(line, ";")
	name, value, ok := strings.Cut(pair, "=")
	c := cookie{name: trimBlanks(name), value: trimBlanks(value)}
	if !ok || c.name == "" || len(c.name)+len(c.value) > maxSize || strings.ContainsFunc(pair, isControl) {
		return cookie{}, false
	}
	c.readAttributes(attributes, now)
	if strings.HasPrefix(c.path, "/") {
		c.path = escapePath(c.path)
	} else {
		c.path = defaultPath(u)
	}
	host := hostOf(u)
	if c.domain == "" {
		c.domain = host
		c.hostOnly = true
	} else {
		c.hostOnly = !mayShareCookies(c.domain)
	}
	return c, c.matchesHost(host) && (!c.secure || isSecure(u)) && c.honorsPrefix()
}

// readAttributes applies the text after a cookie's value. The last valid attribute of each name counts.
func (c *cookie) readAttributes(attributes string, now time.Time) {
	hasMaxAge := false
	for attribute := range strings.SplitSeq(attributes, ";") {
		key, value, _ := strings.Cut(attribute, "=")
		value = trimBlanks(value)
		switch ascii.Lower(trimBlanks(key)) {
		case "domain":
			if value != "" {
				c.domain = canonicalDomain(value)
			}
		case "path":
			c.path = value
		case "secure":
			c.secure = true
		case "expires":
			if date, ok := parseDate(value); ok && !hasMaxAge {
				c.expires = date
			}
		case "max-age":
			// Out of range, ParseInt gives the nearest number that fits, which is as good.
			if seconds, err := strconv.ParseInt(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
				c.expires = now.Add(time.Duration(seconds) * time.Second)
				hasMaxAge = true
			}
		}
	}
}

// honorsPrefix reports whether c has the attributes that a name starting with __Secure- or __Host- promises.
func (c cookie) honorsPrefix() bool {
	if ascii.HasPrefixFold(c.name, "__Host-") {
		return c.secure && c.hostOnly && c.path == "/"
	}
	return c.secure || !ascii.HasPrefixFold(c.name, "__Secure-")
}

// canonicalDomain spells a cookie's domain as the host of a URL is spelled.
func canonicalDomain(domain string) string {
	domain = ascii.Lower(strings.Trim(strings.TrimPrefix(domain, "."), "[]"))
	if encoded, err := idna.ToASCII(domain); err == nil {
		return encoded
	}
	return domain
}

// mayShareCookies reports whether the names beneath domain have one owner, which those beneath co.uk do not.
func mayShareCookies(domain string) bool {
	suffix, _ := publicsuffix.PublicSuffix(domain)
	return suffix != domain && !isAddress(domain)
}

// defaultPath returns the folder of u's path.
func defaultPath(u *url.URL) string {
	path := u.EscapedPath()
	if i := strings.LastIndexByte(path, '/'); i > 0 {
		return path[:i]
	}
	return "/"
}

// escapePath encodes the spaces and non-ASCII bytes of a cookie's path, since no request's path has them bare.
func escapePath(path string) string {
	var b strings.Builder
	for _, c := range []byte(path) {
		if c == ' ' || c >= utf8.RuneSelf {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

// isControl reports whether r cannot be sent in a header.
func isControl(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }

func trimBlanks(s string) string { return strings.Trim(s, " \t") }
