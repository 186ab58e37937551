package web

import (
	"cmp"
	"context"
	"errors"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/http/httpproxy"
)

// errBadProxy quotes nothing, since the variable may hold a password.
var errBadProxy = errors.New("the proxy variable is not a valid http, https or socks5 URL; percent-encode any password")

// proxyFromEnvironment returns the proxy for a URL, or nil. httpproxy only decides which hosts are exempt, since it
// would take a variable that it cannot parse as leave to connect directly.
func proxyFromEnvironment() func(*url.URL) (*url.URL, error) {
	variable := func(name string) string { return cmp.Or(os.Getenv(name), os.Getenv(strings.ToUpper(name))) }
	config := httpproxy.Config{HTTPProxy: "proxy", HTTPSProxy: "proxy", NoProxy: variable("no_proxy")}
	decide := config.ProxyFunc()
	return func(u *url.URL) (*url.URL, error) {
		address := strings.TrimSpace(cmp.Or(variable(u.Scheme+"_proxy"), variable("all_proxy")))
		if wanted, err := decide(u); wanted == nil || address == "" {
			return nil, err
		}
		if !strings.Contains(address, "://") {
			address = "http://" + address
		}
		proxy, err := url.Parse(address)
		schemes := []string{"http", "https", "socks5", "socks5h"}
		if err != nil || proxy.Hostname() == "" || !slices.Contains(schemes, proxy.Scheme) {
			return nil, errBadProxy
		}
		return proxy, nil
	}
}

// classifyHost says what addresses host has. Behind a proxy that is all there is to go by, since the proxy does the
// dialling. A name that only the proxy can resolve counts as public, unless it has the form of a local one.
func (n *network) classifyHost(ctx context.Context, host string) (somePublic, somePrivate bool) {
	addrs := n.addressesOf(ctx, host)
	if len(addrs) == 0 {
		host = strings.TrimSuffix(host, ".")
		dot := strings.LastIndexByte(host, '.')
		local := dot < 0 || slices.Contains([]string{"localhost", "local", "internal", "arpa"}, host[dot+1:])
		return !local, local
	}
	for _, addr := range addrs {
		public := n.public(netip.AddrPortFrom(addr, 0))
		somePublic = somePublic || public
		somePrivate = somePrivate || !public
	}
	return somePublic, somePrivate
}

// addressesOf looks host up, unless that has failed before: a network with a proxy often has no DNS, and each try is
// a wait.
func (n *network) addressesOf(ctx context.Context, host string) []netip.Addr {
	if addr, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{addr}
	}
	if _, failed := n.unknownHosts.Load(host); failed {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	addrs, err := n.lookup(ctx, "ip", host)
	if err != nil {
		n.unknownHosts.Store(host, true)
	}
	return addrs
}
