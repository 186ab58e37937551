package web

import (
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"hawk/internal/request"
)

// Nothing in this file touches the network.

func mustLocate(t *testing.T, text string) location {
	t.Helper()
	loc, _, err := locate("", text)
	if err != nil {
		t.Fatal(text, err)
	}
	return loc
}

func TestIsPublic(t *testing.T) {
	for want, addrs := range map[bool]string{
		true: "1.1.1.1 9.255.255.255 100.63.255.255 100.128.0.0 172.15.0.1 172.32.0.1 223.255.255.255 ::ffff:8.8.8.8 " +
			"2606:4700::1 2001:4860::1 64:ff9b::808:808 2002:808:808::1",
		false: "0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 100.127.255.255 127.0.0.1 127.9.9.9 169.254.169.254 172.16.0.1 " +
			"172.31.255.255 192.0.0.8 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255 :: ::1 ::127.0.0.1 " +
			"::ffff:127.0.0.1 ::ffff:169.254.0.1 fe80::1 fe80::1%eth0 fec0::1 fc00::1 fd00:ec2::254 ff02::1 " +
			"64:ff9b::a00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1 2001:db8::1",
	} {
		for addr := range strings.FieldsSeq(addrs) {
			if isPublic(netip.MustParseAddr(addr)) != want {
				t.Errorf("isPublic(%s) = %t", addr, !want)
			}
		}
	}
}

func TestLocate(t *testing.T) {
	for _, c := range []struct{ typed, text, sent string }{
		{"HTTP://A.test:80", "http://a.test/", "/"},
		{"https://u:p@a.test:443/x/../y?#z", "https://a.test/y?", "/y?"},
		{"http://0x7f.1/a b", "http://127.0.0.1/a%20b", "/a%20b"},
		{"http://bücher.test/é", "http://xn--bcher-kva.test/%C3%A9", "/%C3%A9"},
		{"http://a.test/100%/a%2Fb?q=%zz|", "http://a.test/100%/a%2Fb?q=%zz|", "/100%25/a%2Fb?q=%zz|"},
		{"http://[::1]:8080//a[1]", "http://[::1]:8080//a[1]", "//a[1]"},
		{`http://a.test\@b.test/`, "http://a.test/@b.test/", "/@b.test/"},
	} {
		if loc := mustLocate(t, c.typed); loc.text != c.text || loc.url.RequestURI() != c.sent {
			t.Errorf("%s: named %s, sent as %s", c.typed, loc.text, loc.url.RequestURI())
		}
	}
	if sent := mustLocate(t, "http://a.test/a%2Fb|c^").url.RequestURI(); sent != "/a%2Fb%7Cc%5E" {
		t.Errorf("sent as %s", sent)
	}
	for _, link := range []string{
		"mailto:a@b.test", "javascript:f()", "file:///a", "ftp://a.test/", "http://", "http://a.test:99999/", "a.html",
	} {
		if text, ok := Canonical(link); ok {
			t.Errorf("%s is fetched as %s", link, text)
		}
	}
}

func TestScope(t *testing.T) {
	for _, c := range []struct{ start, allow, inside, outside string }{
		{"https://a.test", "", "https://a.test/x http://A.test:80/",
			"https://www.a.test/ https://a.test:8443/ http://a.test:443/"},
		{"http://a.test:81", "", "http://a.test:81/x", "http://a.test/ http://a.test:82/"},
		{"http://a.test", "B.test", "https://b.test/ http://b.test:81/", "http://x.b.test/ http://ab.test/"},
		{"http://a.test", "b.test:80", "http://b.test/", "https://b.test/ http://b.test:81/"},
		{"http://a.test", "*.b.test", "http://b.test/ http://x.y.b.test/", "http://ab.test/ http://b.test.evil.test/"},
		{"http://a.test", "http://[::1]:81/", "http://[::1]:81/x", "http://[::1]/"},
	} {
		s := scope{sites: map[string]bool{mustLocate(t, c.start).site(): true}}
		if c.allow != "" {
			pattern, err := parseHostPattern(c.allow)
			if err != nil {
				t.Fatal(err)
			}
			s.allowed = append(s.allowed, pattern)
		}
		for want, links := range map[bool]string{true: c.inside, false: c.outside} {
			for link := range strings.FieldsSeq(links) {
				if s.contains(mustLocate(t, link)) != want {
					t.Errorf("from %s, allowing %q: contains(%s) = %t", c.start, c.allow, link, !want)
				}
			}
		}
	}
}

func TestSecretsGoOnlyWhereTyped(t *testing.T) {
	k := keyring{http.Header{"X": {"y"}}, map[string]*url.Userinfo{}}
	k.trust(mustLocate(t, "https://secure.test/"), nil)
	k.trust(mustLocate(t, "http://plain.test/"), nil)
	for link, want := range map[string]bool{
		"https://secure.test/x": true, "http://secure.test/": false, "http://secure.test:443/": false,
		"https://www.secure.test/": false,
		"http://plain.test/x":      true, "https://plain.test/": true, "http://plain.test:81/": false,
	} {
		if got := (&Client{keyring: k}).credentialsFor(mustLocate(t, link)).header != nil; got != want {
			t.Errorf("%s gets the headers: %t", link, got)
		}
	}
}

func TestValidateQuotesNoSecret(t *testing.T) {
	for _, o := range []Options{
		{Headers: []string{"Bearer secret"}}, {Headers: []string{"A secret: x"}},
		{Headers: []string{"A: secret\r\nB: c"}},
		{AllowHosts: []string{""}}, {AllowHosts: []string{"*"}}, {AllowHosts: []string{"a.test/path"}},
		{AllowHosts: []string{"a.test:x"}}, {AllowHosts: []string{"http://u:secret@a.test"}},
	} {
		if err := o.Validate(); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%+v: got %v", o, err)
		}
	}
}

func TestRetryWait(t *testing.T) {
	now := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		retries int
		header  string
		want    time.Duration
	}{
		{0, "", firstBackoff}, {2, "soon", 4 * firstBackoff}, {1000, "", maxRetryWait}, {0, "-1", firstBackoff},
		{3, "0", 0}, {0, "7", 7 * time.Second}, {0, "99999999999999999999999", maxRetryWait},
		{0, "Wed, 01 Jan 2020 00:00:05 GMT", 5 * time.Second}, {0, "Fri, 01 Jan 9999 00:00:00 GMT", maxRetryWait},
		{0, "Tue, 31 Dec 2019 00:00:00 GMT", firstBackoff},
	} {
		if got := retryWait(c.retries, c.header, now); got != c.want {
			t.Errorf("retryWait(%d, %q) = %s, want %s", c.retries, c.header, got, c.want)
		}
	}
}

func TestWrittenHosts(t *testing.T) {
	written := newWrittenHosts([]string{
		"https://a.test/x", "b.test:81", "C.test/path", "localhost", "d.test:80", "0", "1.5", "wiki", "http://",
	}, nil)
	for want, links := range map[bool]string{
		true:  "http://a.test/ http://b.test:81/ https://c.test/ http://localhost/ http://d.test/",
		false: "http://a.test:81/ http://b.test/ http://localhost:81/ http://0.0.0.0/ http://1.0.0.5/ http://wiki/",
	} {
		for link := range strings.FieldsSeq(links) {
			if written.contains(mustLocate(t, link)) != want {
				t.Errorf("%s counts as written: %t", link, !want)
			}
		}
	}
}

func TestReferrerPolicy(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"https://a.test/p?q", "https://a.test/x", "https://a.test/p?q"},
		{"https://a.test/p?q", "https://b.test/x", "https://a.test/"},
		{"http://a.test/p", "https://a.test/x", "http://a.test/"},
		{"https://a.test/p", "http://a.test/x", ""},
		{"", "http://a.test/x", ""},
	} {
		header := http.Header{}
		addReferrer(header, &hop{Request: request.Request{Referrer: c.from}, location: mustLocate(t, c.to)})
		if got := header.Get("Referer"); got != c.want {
			t.Errorf("from %s to %s: got %q, want %q", c.from, c.to, got, c.want)
		}
	}
}

func TestLastContentTypeCounts(t *testing.T) {
	for lines, want := range map[string]string{
		"text/html\ntext/html; charset=koi8-r":      "text/html; charset=koi8-r",
		"text/html;charset=gbk\nTEXT/html":          "TEXT/html; charset=gbk",
		"text/html;charset=gbk, x/x, text/html;x=y": "text/html;x=y",
		"text/html\ncannot-parse\n*/*\n":            "text/html",
		`text/html;x="a,b/c"`:                       `text/html;x="a,b/c"`,
	} {
		if got := ContentType(http.Header{"Content-Type": strings.Split(lines, "\n")}); got != want {
			t.Errorf("%q: got %q, want %q", lines, got, want)
		}
	}
}
