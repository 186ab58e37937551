// Package transport sends single HTTP requests, and reads the answers that browsers and curl read.
//
// net/http is the client: it pools connections, writes requests and speaks HTTP/2. But it refuses an HTTP/1 answer with
// any flaw, and real servers have many. So each HTTP/1 connection is wrapped in a [conn], which parses the answer
// leniently and hands net/http a well-formed one with the same status and body. The header fields bypass net/http,
// which therefore neither rejects nor adds any. No request is repeated to achieve this.
//
// A conn must see plain text. That is why this package, and not net/http, opens proxy tunnels and starts TLS.
package transport

import (
	"context"
	"crypto/x509"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strings"
	"sync"
	"time"
)

// A Config says how a Transport reaches servers, and which of them it trusts.
type Config struct {
	// Dial opens a TCP connection to a server or a proxy.
	Dial func(ctx context.Context, network, address string) (net.Conn, error)
	// Proxy returns the http, https or socks5 proxy for a URL, or nil. It may look only at the scheme, host and port.
	// Without it, no proxy is used.
	Proxy func(*url.URL) (*url.URL, error)
	// Roots are the certificates to trust in place of the system's.
	Roots *x509.CertPool
	// Insecure accepts any certificate.
	Insecure bool
	// IdlePerHost is how many connections to one host are kept for reuse, if that is more than 16.
	IdlePerHost int
}

// A Transport is an [http.RoundTripper]. It leaves a body's Content-Encoding on.
type Transport struct {
	config Config

	plain     *http.Transport // for http URLs
	secure    *http.Transport // for https URLs
	secureOld *http.Transport // for https URLs of the hosts in oldHosts
	oldHosts  sync.Map        // the hosts that have asked for HTTP/1.1
}

// New returns a Transport with no connections yet.
func New(config Config) *Transport {
	if config.Proxy == nil {
		config.Proxy = func(*url.URL) (*url.URL, error) { return nil, nil }
	}
	t := &Transport{config: config}

	t.plain = t.newPool()
	t.plain.Proxy = t.forwardingProxy
	t.plain.DialContext = t.dialPlain
	t.plain.DialTLSContext = t.dialForwardingProxy

	t.secure = t.newPool()
	t.secure.DialTLSContext = t.secureDialer("h2", "http/1.1")
	t.secure.ForceAttemptHTTP2 = true
	// A timeout leaves an HTTP/2 connection in use, so one that went silent would fail all later requests too.
	t.secure.HTTP2 = &http.HTTP2Config{SendPingTimeout: 15 * time.Second}

	t.secureOld = t.newPool()
	t.secureOld.DialTLSContext = t.secureDialer("http/1.1")
	return t
}

func (t *Transport) newPool() *http.Transport {
	perHost := max(t.config.IdlePerHost, 16)
	return &http.Transport{
		DisableCompression:     true,
		MaxIdleConns:           max(4*perHost, 100),
		MaxIdleConnsPerHost:    perHost,
		IdleConnTimeout:        90 * time.Second,
		MaxResponseHeaderBytes: maxHeadSize,
	}
}

// RoundTrip sends req and returns the answer, with the header fields that the server sent, less Transfer-Encoding.
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	req = hideIdempotencyKey(req)
	if req.URL.Scheme != "https" {
		return send(t.plain, req)
	}
	if _, old := t.oldHosts.Load(req.URL.Host); old {
		return send(t.secureOld, req)
	}
	resp, err := send(t.secure, req)
	// net/http exports no type for HTTP/2's error codes.
	if err == nil || !strings.Contains(err.Error(), "HTTP_1_1_REQUIRED") {
		return resp, err
	}
	// With this code the server declines the request and asks for it again, so even a POST has not been acted on.
	t.oldHosts.Store(req.URL.Host, true)
	again, ok := rewind(req)
	if !ok {
		return nil, err
	}
	return send(t.secureOld, again)
}

// hideIdempotencyKey keeps net/http from sending a POST again after a connection broke, which it does unasked if it
// sees such a header. It looks only for the canonical spelling.
func hideIdempotencyKey(req *http.Request) *http.Request {
	for _, name := range [...]string{"Idempotency-Key", "X-Idempotency-Key"} {
		if values, ok := req.Header[name]; ok {
			req = req.Clone(req.Context())
			delete(req.Header, name)
			req.Header[strings.ToLower(name)] = values
		}
	}
	return req
}

// CloseIdleConnections closes the connections that are kept for reuse.
func (t *Transport) CloseIdleConnections() {
	t.plain.CloseIdleConnections()
	t.secure.CloseIdleConnections()
	t.secureOld.CloseIdleConnections()
}

// send makes the request through pool. If it goes over HTTP/1, the header comes straight from the connection.
func send(pool *http.Transport, req *http.Request) (*http.Response, error) {
	x := &exchange{method: req.Method}
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
		if c, ok := info.Conn.(*conn); ok {
			c.assigned.Store(x)
		}
	}}
	resp, err := pool.RoundTrip(req.WithContext(httptrace.WithClientTrace(req.Context(), trace)))
	if err != nil {
		return nil, err
	}
	if resp.ProtoMajor == 1 {
		resp.Header = *x.header.Load()
	}
	return resp, nil
}

// rewind returns req with its body unread, if it can.
func rewind(req *http.Request) (*http.Request, bool) {
	if req.Body == nil || req.Body == http.NoBody {
		return req, true
	}
	if req.GetBody == nil {
		return nil, false
	}
	body, err := req.GetBody()
	again := *req
	again.Body = body
	return &again, err == nil
}
