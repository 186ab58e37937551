package transport

import (
	"bufio"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/net/http2"
)

const sloppy = ok + "no colon\r\n\r\ncod"

var testKey = sync.OnceValues(func() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 1024) })

// selfSigned returns a server's TLS settings with a certificate that has only a common name, and roots that trust it.
func selfSigned(t *testing.T, name string) (*tls.Config, *x509.CertPool) {
	key, err := testKey()
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{Subject: pkix.Name{CommonName: name}, NotAfter: time.Now().Add(time.Hour)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "ca.pem")
	text := "\ufeff" + string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	roots, err := ReadRoots(path)
	if err != nil {
		t.Fatal(err)
	}
	return &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}}}, roots
}

func overTLS(config *tls.Config, handle func(net.Conn)) func(net.Conn) {
	return func(c net.Conn) {
		secured := tls.Server(c, config)
		defer secured.Close()
		handle(secured)
	}
}

func TestCertificates(t *testing.T) {
	server, roots := selfSigned(t, "127.0.0.1")
	misnamed, misnamedRoots := selfSigned(t, "a.test")
	old := server.Clone()
	old.MaxVersion = tls.VersionTLS12
	old.CipherSuites = []uint16{tls.TLS_RSA_WITH_AES_128_GCM_SHA256}
	const refused = "with --cacert FILE, or skip the check with --insecure"
	for _, c := range []struct {
		name   string
		server *tls.Config
		client Config
		want   string
	}{
		{"unknown", server, Config{}, refused},
		{"trusted", server, Config{Roots: roots}, "200 cod"},
		{"other roots", server, Config{Roots: misnamedRoots}, refused},
		{"other name", misnamed, Config{Roots: misnamedRoots}, refused},
		{"insecure", misnamed, Config{Roots: roots, Insecure: true}, "200 cod"},
		{"RSA key exchange", old, Config{Roots: roots}, "200 cod"},
	} {
		site := "https://" + listen(t, overTLS(c.server, echo))
		if got, _ := ask(newTransport(t, c.client), "POST", site, sloppy); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s: got %q", c.name, got)
		}
	}
}

func TestFileWithoutCertificates(t *testing.T) {
	_, err := ReadRoots("tls.go")
	if err == nil || !strings.Contains(err.Error(), "tls.go holds no valid certificate") {
		t.Errorf("got %v", err)
	}
}

func TestHTTP11Required(t *testing.T) {
	for name, refuse := range map[string]func(*http2.Framer, uint32) error{
		"stream": func(f *http2.Framer, id uint32) error { return f.WriteRSTStream(id, http2.ErrCodeHTTP11Required) },
		"connection": func(f *http2.Framer, _ uint32) error {
			return f.WriteGoAway(0, http2.ErrCodeHTTP11Required, nil)
		},
	} {
		server, roots := selfSigned(t, "127.0.0.1")
		server.NextProtos = []string{"h2", "http/1.1"}
		var refusals atomic.Int32
		site := "https://" + listen(t, overTLS(server, func(c net.Conn) {
			secured := c.(*tls.Conn)
			if secured.Handshake() != nil || secured.ConnectionState().NegotiatedProtocol != "h2" {
				echo(c)
				return
			}
			io.CopyN(io.Discard, c, int64(len(http2.ClientPreface)))
			framer := http2.NewFramer(c, c)
			framer.WriteSettings()
			for frame, err := framer.ReadFrame(); err == nil; frame, err = framer.ReadFrame() {
				if frame.Header().Type == http2.FrameHeaders {
					refusals.Add(1)
					refuse(framer, frame.Header().StreamID)
				}
			}
		}))
		transport := newTransport(t, Config{Roots: roots})
		for range 2 {
			if got, _ := ask(transport, "POST", site, sloppy); got != "200 cod" || refusals.Load() != 1 {
				t.Errorf("%s: got %q after %d refusals", name, got, refusals.Load())
			}
		}
	}
}

// httpProxy plays both a proxy for the user u and the site a.test behind it.
func httpProxy(site *tls.Config) func(net.Conn) {
	return func(c net.Conn) {
		req, err := http.ReadRequest(bufio.NewReader(c))
		switch {
		case err != nil:
		case req.Header.Get("Proxy-Authorization") != "Basic dTpw":
			io.WriteString(c, "HTTP/1.1 407 Who\r\n\r\n")
		case req.RequestURI == "a.test:443":
			io.WriteString(c, "HTTP/1.0 200 Connected\nno colon\n\n")
			overTLS(site, echo)(c)
		case req.RequestURI == "http://a.test/":
			io.Copy(c, req.Body)
		}
	}
}

// socksProxy is httpProxy for SOCKS.
func socksProxy(site *tls.Config) func(net.Conn) {
	return func(c net.Conn) {
		reply := func(want, answer string) bool {
			got := make([]byte, len(want))
			io.ReadFull(c, got)
			io.WriteString(c, answer)
			return string(got) == want
		}
		if !reply("\x05\x02\x00\x02", "\x05\x02") || !reply("\x01\x01u\x01p", "\x01\x00") ||
			!reply("\x05\x01\x00\x03\x06a.test", "") {
			return
		}
		const port80, granted = "\x00\x50", "\x05\x00\x00\x01\x00\x00\x00\x00\x00\x00"
		if reply(port80, granted) {
			echo(c)
		} else {
			overTLS(site, echo)(c)
		}
	}
}

func TestProxies(t *testing.T) {
	site, _ := selfSigned(t, "a.test")
	through := func(proxy string) *Transport {
		choose := func(*url.URL) (*url.URL, error) { return url.Parse(proxy) }
		return newTransport(t, Config{Insecure: true, Proxy: choose})
	}
	for scheme, handle := range map[string]func(net.Conn){
		"http":    httpProxy(site),
		"https":   overTLS(site, httpProxy(site)),
		"socks5h": socksProxy(site),
	} {
		transport := through(scheme + "://u:p@" + listen(t, handle))
		for _, page := range []string{"http://a.test/", "https://a.test/"} {
			if got, _ := ask(transport, "POST", page, sloppy); got != "200 cod" {
				t.Errorf("%s through %s: got %q", page, scheme, got)
			}
		}
	}
	got, _ := ask(through("http://"+listen(t, httpProxy(site))), "GET", "https://a.test/", "")
	if got != "the proxy answered HTTP status 407 Proxy Authentication Required" {
		t.Errorf("without a password: got %q", got)
	}
}

func TestPostThatArrivedIsNotRepeated(t *testing.T) {
	keys := make(chan string, 2)
	url := "http://" + listen(t, func(c net.Conn) {
		in := bufio.NewReader(c)
		for {
			req, err := http.ReadRequest(in)
			if err != nil {
				return
			}
			if req.Method == http.MethodPost {
				keys <- req.Header.Get("Idempotency-Key")
				return
			}
			io.WriteString(c, "HTTP/1.1 204 No Content\r\n\r\n")
		}
	})
	transport := newTransport(t, Config{})
	ask(transport, http.MethodGet, url, "") // net/http repeats a request only on a connection that it has used before.
	req, _ := http.NewRequest(http.MethodPost, url, strings.NewReader("order"))
	req.Header.Set("Idempotency-Key", "k")
	if _, err := transport.RoundTrip(req); err == nil || len(keys) != 1 || <-keys != "k" {
		t.Errorf("got %v; want an error, after one POST with its key", err)
	}
}
