package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
)

// The proxy answers for every host, so no other address is dialled.
func TestProxy(t *testing.T) {
	proxy := serve(t, map[string]http.HandlerFunc{"/super": reply(200, "set", "Set-Cookie", "id=1; Domain=co.uk")})
	c := newTestClient(t, Options{})
	c.network.proxy = func(*url.URL) (*url.URL, error) { return url.Parse(proxy.URL) }
	lookups := map[string]int{}
	c.network.lookup = func(_ context.Context, _, host string) ([]netip.Addr, error) {
		lookups[host]++
		if host == "inside.test" {
			return []netip.Addr{netip.MustParseAddr("127.0.0.1")}, nil
		}
		return nil, errors.New("no DNS")
	}
	c.start("http://a.test/to?http://b.test/", "page")
	c.start("http://inside.test/to?http://wiki/", "page")
	for _, target := range []string{"http://inside.test/", "http://127.0.0.1/", "http://localhost./", "http://wiki/"} {
		start := "http://a.test/to?" + target
		c.start(start, start+": redirected to "+target+": "+errPrivate.Error())
	}
	c.start("http://a.co.uk/super", "set")
	c.start("http://b.co.uk/", "page") // without a cookie for the whole public suffix
	if lookups["a.test"] != 1 {
		t.Errorf("an unknown host was looked up %d times", lookups["a.test"])
	}
}

func TestProxyVariables(t *testing.T) {
	for _, c := range []struct{ variables, scheme, want string }{
		{"", "http", "<nil> <nil>"},
		{"HTTP_PROXY=p.test:81", "http", "http://p.test:81 <nil>"},
		{"HTTP_PROXY=p.test:81", "https", "<nil> <nil>"},
		{"https_proxy=https://u:p@p.test all_proxy=q.test", "https", "https://u:p@p.test <nil>"},
		{"ALL_PROXY=socks5h://p.test", "https", "socks5h://p.test <nil>"},
		{"all_proxy=p.test NO_PROXY=b.test,a.test", "http", "<nil> <nil>"},
		{"http_proxy=http://u:100%@p.test", "http", "<nil> " + errBadProxy.Error()},
		{"http_proxy=socks4://p.test", "http", "<nil> " + errBadProxy.Error()},
	} {
		for _, name := range []string{"http_proxy", "https_proxy", "all_proxy", "no_proxy"} {
			t.Setenv(name, "")
			t.Setenv(strings.ToUpper(name), "")
		}
		for setting := range strings.FieldsSeq(c.variables) {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv(name, value)
		}
		if got := fmt.Sprint(proxyFromEnvironment()(&url.URL{Scheme: c.scheme, Host: "a.test"})); got != c.want {
			t.Errorf("%s for %s: got %s, want %s", c.variables, c.scheme, got, c.want)
		}
	}
}

func TestProxyFaults(t *testing.T) {
	site := serve(t, nil)
	proxy := serve(t, map[string]http.HandlerFunc{"": inTurn(reply(503, ""), reply(407, ""))}) // CONNECT has no path
	c := newTestClient(t, Options{Retries: 3})
	c.network.proxy = func(*url.URL) (*url.URL, error) { return url.Parse(proxy.URL) }
	secure := strings.Replace(site.URL, "http", "https", 1) + "/"
	c.start(secure, secure+": the proxy answered HTTP status 407 Proxy Authentication Required (tried 2 times)")
	c.network.proxy = func(*url.URL) (*url.URL, error) { return nil, errBadProxy }
	c.start(site.URL, site.URL+"/: "+errBadProxy.Error())
	site.wantAsked(t)
}
