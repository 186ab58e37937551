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
func parseSetCookie(line string, u *url.URL, now time.Time) (Cookie, bool) {
	pair, attributes, _ := strings.Cut(line, ";")
	name, value, ok := strings.Cut(pair, "=")
	c := Cookie{Name: trimBlanks(name), Value: trimBlanks(value)}
	if !ok || c.Name == "" || len(c.Name)+len(c.Value) > maxSize || strings.ContainsFunc(pair, isControl) {
		return Cookie{}, false
	}
	c.readAttributes(attributes, now)
	if strings.HasPrefix(c.Path, "/") {
		c.Path = escapePath(c.Path)
	} else {
		c.Path = defaultPath(u)
	}
	host := hostOf(u)
	if c.Domain == "" {
		c.Domain = host
		c.HostOnly = true
	} else {
		c.HostOnly = !mayShareCookies(c.Domain)
	}
	return c, c.matchesHost(host) && (!c.Secure || isSecure(u)) && c.honorsPrefix()
}

// readAttributes applies the text after a cookie's value. The last valid attribute of each name counts.
func (c *Cookie) readAttributes(attributes string, now time.Time) {
	hasMaxAge := false
	for attribute := range strings.SplitSeq(attributes, ";") {
		key, value, _ := strings.Cut(attribute, "=")
		value = trimBlanks(value)
		switch ascii.Lower(trimBlanks(key)) {
		case "domain":
			if value != "" {
				c.Domain = canonicalDomain(value)
			}
		case "path":
			c.Path = value
		case "secure":
			c.Secure = true
		case "httponly":
			c.HTTPOnly = true
		case "samesite":
			for _, policy := range []string{"Strict", "Lax", "None"} {
				if ascii.EqualFold(value, policy) {
					c.SameSite = policy
				}
			}
		case "expires":
			if date, ok := parseDate(value); ok && !hasMaxAge {
				c.Expires = date
			}
		case "max-age":
			// Out of range, ParseInt gives the nearest number that fits, which is as good.
			if seconds, err := strconv.ParseInt(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
				c.Expires = now.Add(time.Duration(seconds) * time.Second)
				hasMaxAge = true
			}
		}
	}
}

// honorsPrefix reports whether c has the attributes that a name starting with __Secure- or __Host- promises.
func (c Cookie) honorsPrefix() bool {
	if ascii.HasPrefixFold(c.Name, "__Host-") {
		return c.Secure && c.HostOnly && c.Path == "/"
	}
	return c.Secure || !ascii.HasPrefixFold(c.Name, "__Secure-")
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
