package web

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/netip"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"

	"hawk/internal/input/web/transport"
)

var errPrivate = errors.New("a public site may not lead to a private address")

// isPublic reports whether addr is on the open internet, going by IANA's registries of special-purpose addresses.
func isPublic(addr netip.Addr) bool {
	addr = addr.Unmap().WithZone("")
	in := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return netip.MustParsePrefix(p).Contains(addr) })
	}
	b := addr.As16()
	switch {
	case addr.Is4():
		return !in("0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12",
			"192.0.0.0/24", "192.0.2.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24",
			"203.0.113.0/24", "224.0.0.0/3")
	case in("64:ff9b::/96"): // NAT64 reaches the IPv4 address at its end
		return isPublic(netip.AddrFrom4([4]byte(b[12:])))
	case in("2002::/16"): // 6to4 reaches the IPv4 address that follows its prefix.
		return isPublic(netip.AddrFrom4([4]byte(b[2:6])))
	}
	return in("2000::/3") && !in("2001::/23", "2001:db8::/32", "3fff::/20")
}

// A network sends single requests, and knows public addresses from private ones.
type network struct {
	// The two keep their connections apart, so that a guarded request never reuses one that was not checked.
	open, guarded *transport.Transport

	proxy  func(*url.URL) (*url.URL, error)
	public func(netip.AddrPort) bool
	lookup func(ctx context.Context, network, host string) ([]netip.Addr, error)

	unknownHosts sync.Map // those that lookup failed on
}

func newNetwork(o Options) *network {
	n := &network{
		proxy:  proxyFromEnvironment(),
		public: func(a netip.AddrPort) bool { return isPublic(a.Addr()) },
		lookup: net.DefaultResolver.LookupNetIP,
	}
	config := transport.Config{Roots: o.Roots, Insecure: o.Insecure, IdlePerHost: o.Connections}

	open := config
	open.Dial = new(net.Dialer).DialContext
	open.Proxy = func(u *url.URL) (*url.URL, error) { return n.proxy(u) }
	n.open = transport.New(open)

	guarded := config
	guarded.Dial = (&net.Dialer{Control: n.refusePrivate}).DialContext
	n.guarded = transport.New(guarded)
	return n
}

// refusePrivate sees the address about to be dialled, so no answer from DNS can get around it.
func (n *network) refusePrivate(_, address string, _ syscall.RawConn) error {
	if addr, err := netip.ParseAddrPort(address); err != nil || !n.public(addr) {
		return errPrivate
	}
	return nil
}

// send makes one request, to a public address only if guarded is set. It also reports whether the server is public.
func (n *network) send(req *http.Request, guarded bool) (resp *http.Response, public bool, err error) {
	proxy, err := n.proxy(req.URL)
	if err != nil {
		return nil, false, err
	}
	if proxy != nil {
		somePublic, somePrivate := n.classifyHost(req.Context(), req.URL.Hostname())
		if guarded && somePrivate {
			return nil, false, errPrivate
		}
		resp, err = n.open.RoundTrip(req)
		return resp, somePublic, err
	}
	if guarded {
		resp, err = n.guarded.RoundTrip(req)
		return resp, true, err
	}
	var private atomic.Bool
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
		addr, err := netip.ParseAddrPort(info.Conn.RemoteAddr().String())
		private.Store(err == nil && !n.public(addr))
	}}
	resp, err = n.open.RoundTrip(req.WithContext(httptrace.WithClientTrace(req.Context(), trace)))
	return resp, !private.Load(), err
}

func (n *network) close() {
	n.open.CloseIdleConnections()
	n.guarded.CloseIdleConnections()
}
