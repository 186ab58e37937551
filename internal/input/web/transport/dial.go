package transport

import (
	"bufio"
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/net/proxy"
)

// A ProxyRefusal is a proxy's answer in place of a tunnel.
type ProxyRefusal struct{ Status int }

func (e ProxyRefusal) Error() string {
	return strings.TrimSpace(fmt.Sprintf("the proxy answered HTTP status %d %s", e.Status, http.StatusText(e.Status)))
}

// A dialFunc opens a connection. Its method makes it a dialer for package proxy.
type dialFunc func(ctx context.Context, network, address string) (net.Conn, error)

func (f dialFunc) Dial(network, address string) (net.Conn, error) {
	return f(context.Background(), network, address)
}

// forwardingProxy returns the proxy to which net/http hands a request for an http URL. SOCKS is left to dialPlain.
func (t *Transport) forwardingProxy(req *http.Request) (*url.URL, error) {
	via, err := t.config.Proxy(req.URL)
	if isSOCKS(via) {
		return nil, err
	}
	return via, err
}

// dialPlain connects to an http server, or to the http proxy that forwards to it.
func (t *Transport) dialPlain(ctx context.Context, _, address string) (net.Conn, error) {
	via, err := t.config.Proxy(&url.URL{Scheme: "http", Host: address})
	if err != nil {
		return nil, err
	}
	if !isSOCKS(via) {
		via = nil
	}
	raw, err := t.connect(ctx, via, address)
	if err != nil {
		return nil, err
	}
	return newConn(raw), nil
}

// dialForwardingProxy connects to an https proxy that forwards requests for http URLs.
func (t *Transport) dialForwardingProxy(ctx context.Context, _, address string) (net.Conn, error) {
	secured, err := t.connectTLS(ctx, nil, address, "http/1.1")
	if err != nil {
		return nil, err
	}
	return newConn(secured), nil
}

// secureDialer returns a function that connects to an https server, and offers it the given protocols.
func (t *Transport) secureDialer(protocols ...string) dialFunc {
	return func(ctx context.Context, _, address string) (net.Conn, error) {
		via, err := t.config.Proxy(&url.URL{Scheme: "https", Host: address})
		if err != nil {
			return nil, err
		}
		secured, err := t.connectTLS(ctx, via, address, protocols...)
		if err != nil {
			return nil, err
		}
		if secured.ConnectionState().NegotiatedProtocol == "h2" {
			return secured, nil
		}
		return newConn(secured), nil
	}
}

// connect opens a stream of bytes to address, through the proxy via unless that is nil.
func (t *Transport) connect(ctx context.Context, via *url.URL, address string) (net.Conn, error) {
	if via == nil {
		return t.config.Dial(ctx, "tcp", address)
	}
	toProxy, err := t.dialProxy(ctx, via)
	if err != nil {
		return nil, &net.OpError{Op: "proxyconnect", Net: "tcp", Err: err} // This is how net/http says it.
	}
	stop := context.AfterFunc(ctx, func() { toProxy.Close() })
	defer stop()
	if isSOCKS(via) {
		err = openSOCKSTunnel(toProxy, via, address)
	} else {
		err = openHTTPTunnel(toProxy, via, address)
	}
	if err != nil {
		toProxy.Close()
		return nil, err
	}
	return toProxy, nil
}

func (t *Transport) dialProxy(ctx context.Context, via *url.URL) (net.Conn, error) {
	address := func(defaultPort string) string {
		return net.JoinHostPort(via.Hostname(), cmp.Or(via.Port(), defaultPort))
	}
	switch {
	case isSOCKS(via):
		return t.connect(ctx, nil, address("1080"))
	case via.Scheme == "https":
		return t.connectTLS(ctx, nil, address("443"), "http/1.1")
	}
	return t.connect(ctx, nil, address("80"))
}

func isSOCKS(via *url.URL) bool { return via != nil && strings.HasPrefix(via.Scheme, "socks5") }

func openSOCKSTunnel(toProxy net.Conn, via *url.URL, address string) error {
	var auth *proxy.Auth
	if via.User != nil {
		password, _ := via.User.Password()
		auth = &proxy.Auth{User: via.User.Username(), Password: password}
	}
	dialed := dialFunc(func(context.Context, string, string) (net.Conn, error) { return toProxy, nil })
	dialer, err := proxy.SOCKS5("tcp", via.Host, auth, dialed)
	if err != nil {
		return err
	}
	_, err = dialer.Dial("tcp", address)
	return err
}

func openHTTPTunnel(toProxy net.Conn, via *url.URL, address string) error {
	req := &http.Request{
		Method: http.MethodConnect,
		URL:    &url.URL{Opaque: address},
		Host:   address,
		Header: http.Header{},
	}
	if via.User != nil {
		password, _ := via.User.Password()
		credentials := base64.StdEncoding.EncodeToString([]byte(via.User.Username() + ":" + password))
		req.Header.Set("Proxy-Authorization", "Basic "+credentials)
	}
	if err := req.Write(toProxy); err != nil {
		return err
	}
	// The buffer can be dropped, since in TLS the server says nothing until the client has spoken.
	h, err := readFinalHead(bufio.NewReader(toProxy))
	if err == nil && h.status/100 != 2 {
		return ProxyRefusal{h.status}
	}
	return err
}
