package cookies

import (
	"fmt"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"
)

func mustParse(t testing.TB, address string) *url.URL {
	t.Helper()
	u, err := url.Parse(address)
	if err != nil {
		t.Fatal(err)
	}
	return u
}

func TestJar(t *testing.T) {
	const site = "https://www.a.test"
	const past = "Expires=Thu, 01-Jan-70 00:00:01 GMT"
	for _, c := range []struct{ name, from, set, to, want string }{
		{"bytes", site, `a={"b":"c\d"}|q="r"|u[id] = é, x`, site, `a={"b":"c\d"}; q="r"; u[id]=é, x`},
		{"not cookies", site, "nameless|=x|a=\x01|b=" + strings.Repeat("x", maxSize), site, ""},
		{"empty value", site, "a=", site, "a="},
		{"order", site, "a=1|b=2; Path=/p|c=3|a=4", site + "/p", "b=2; a=4; c=3"},
		{"default path", site + "/p/q", "a=1|b=2; Path=x", site + "/p/r", "a=1; b=2"},
		{"outside the default path", site + "/p/q", "a=1", site + "/pq", ""},
		{"escaped path", site, "a=1; Path=/caf%C3%A9/|b=2; Path=/café/", site + "/caf%C3%A9/x", "a=1; b=2"},
		{"escaped slash", site, "a=1; Path=/p|b=2; Path=/p%2Fq", site + "/p%2Fq", "b=2"},
		{"escaped default path", site + "/p%2Fq/r", "a=1", site + "/p/q/r", ""},
		{"subdomain", site, "a=1|b=2; Domain=.A.test|c=3; Domain=www.a.test", "https://x.www.a.test:8", "b=2; c=3"},
		{"another's domain", site, "a=1; Domain=b.test", "https://b.test", ""},
		{"end of a label", "https://ba.test", "a=1; Domain=a.test", "https://a.test", ""},
		{"public suffix", "https://a.co.uk", "a=1; Domain=co.uk", "https://a.co.uk", ""},
		{"host that is a suffix", "https://github.io", "a=1; Domain=github.io", "https://a.github.io", ""},
		{"address", "http://10.0.0.1", "a=1; Domain=10.0.0.1|b=2; Domain=0.0.1", "http://10.0.0.1", "a=1"},
		{"secure", site, "a=1; secure|b=2", "http://www.a.test", "b=2"},
		{"secure from http", "http://www.a.test", "a=1; Secure", site, ""},
		{"secure on loopback", "http://[::1]", "a=1; Secure", "http://[::1]", "a=1"},
		{"prefixes", site, "__Secure-a=1|__Host-b=2; Secure; Domain=a.test|__Host-c=3; Secure", site, "__Host-c=3"},
		{"deleted", site, "a=1|b=2|c=3|a=; " + past + "|b=; Max-Age=0|c=; Max-Age=-1", site, ""},
		{"Max-Age wins", site, "a=1; Max-Age=99999999999999999999; " + past, site, "a=1"},
		{"bad attributes", site, "a=1; Max-Age=x; Expires=soon; Domain=; ;=", site, "a=1"},
	} {
		var jar Jar
		jar.Store(mustParse(t, c.from), strings.Split(c.set, "|"))
		if got := jar.Header(mustParse(t, c.to)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestCookieExpiresInTheJar(t *testing.T) {
	var jar Jar
	u := mustParse(t, "http://a.test/")
	jar.Store(u, []string{"a=1; Max-Age=60", "b=2"})
	if got := jar.matching(u, time.Now().Add(time.Hour)); len(got) != 1 || got[0].Name != "b" {
		t.Errorf("after an hour the jar has %v", got)
	}
}

func TestFullDomainDropsTheCookieSetLongestAgo(t *testing.T) {
	var jar Jar
	u := mustParse(t, "http://a.test/")
	jar.Store(u, []string{"renewed=1", "stale=1"})
	var group sync.WaitGroup
	for i := range maxPerDomain {
		group.Go(func() {
			jar.Store(u, []string{"renewed=1", fmt.Sprintf("c%d=1", i)})
			jar.Header(u)
		})
	}
	group.Wait()
	got := jar.Header(u)
	if strings.Count(got, "=") != maxPerDomain || !strings.Contains(got, "renewed") || strings.Contains(got, "stale") {
		t.Errorf("got %q", got)
	}
}

func TestDates(t *testing.T) {
	for text, want := range map[string]string{
		"Sun, 06 Nov 1994 08:49:37 GMT":           "1994-11-06 08:49:37",
		"Sunday, 06-Nov-94 08:49:37 GMT":          "1994-11-06 08:49:37",
		"Sun Nov  6 8:9:7 1994":                   "1994-11-06 08:09:07",
		"Thu Jan 01 1970 00:00:00 GMT+0100 (CET)": "1970-01-01 00:00:00",
		`"1st DECEMBER 69 23:59:59Z"`:             "2069-12-01 23:59:59",
		"30 Feb 2020 00:00:00":                    "",
		"1 Jan 2020 24:00:00":                     "",
		"1 Jan 2020 00:00:60":                     "",
		"1 Jan 1600 00:00:00":                     "",
		"1 Jan 2020":                              "",
		"2020-01-01 00:00:00":                     "",
	} {
		got := ""
		if date, ok := parseDate(text); ok {
			got = date.Format(time.DateTime)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzStore(f *testing.F) {
	f.Add("a=b; Domain=.a.test; Path=/; Expires=Sun, 06 Nov 2094 08:49:37 GMT; Max-Age=5; Secure")
	f.Fuzz(func(t *testing.T, line string) {
		var jar Jar
		u := mustParse(t, "https://www.a.test/")
		jar.Store(u, []string{line})
		if strings.ContainsFunc(jar.Header(u), isControl) || jar.Header(mustParse(t, "https://b.test/")) != "" {
			t.Errorf("%q breaks the header, or reaches another site", line)
		}
	})
}
