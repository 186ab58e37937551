package cookies

import (
	"cmp"
	"math"
	"strings"
	"time"
)

// A JSON is a cookie as the DevTools protocol and Playwright's storage state both spell it.
type JSON struct {
	Name     string  `json:"name"`
	Value    string  `json:"value"`
	Domain   string  `json:"domain"` // It starts with a dot, unless the cookie is for one host.
	Path     string  `json:"path"`
	Expires  float64 `json:"expires"` // in seconds since 1970, or -1 for the length of a session
	HTTPOnly bool    `json:"httpOnly"`
	Secure   bool    `json:"secure"`
	SameSite string  `json:"sameSite,omitempty"`
}

// lastSecond is the end of the year 9999. Playwright refuses a later expiry.
const lastSecond = 253402300799

// Cookie returns j as a Jar keeps it.
func (j JSON) Cookie() Cookie {
	domain, shared := strings.CutPrefix(strings.ToLower(j.Domain), ".")
	c := Cookie{
		Name: j.Name, Value: j.Value, Domain: strings.Trim(domain, "[]"), HostOnly: !shared,
		Path: cmp.Or(j.Path, "/"), Secure: j.Secure, HTTPOnly: j.HTTPOnly, SameSite: j.SameSite,
	}
	if j.Expires > 0 {
		c.Expires = time.UnixMicro(int64(math.Round(min(j.Expires, lastSecond) * 1e6)))
	}
	return c
}

// JSON undoes [JSON.Cookie].
func (c Cookie) JSON() JSON {
	j := JSON{
		Name: c.Name, Value: c.Value, Domain: c.Domain, Path: c.Path, Expires: -1,
		HTTPOnly: c.HTTPOnly, Secure: c.Secure, SameSite: c.SameSite,
	}
	if strings.Contains(c.Domain, ":") {
		j.Domain = "[" + c.Domain + "]"
	} else if !c.HostOnly {
		j.Domain = "." + c.Domain
	}
	if !c.Expires.IsZero() {
		j.Expires = min(float64(c.Expires.Unix())+float64(c.Expires.Nanosecond())/1e9, lastSecond)
	}
	return j
}
