package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"
)

// A site is a loopback server that notes what it is asked for.
type site struct {
	*httptest.Server
	mu    sync.Mutex
	asked []string
}

// serve starts a site. /to?URL redirects, and a path that is not in routes echoes the request's secrets.
func serve(t *testing.T, routes map[string]http.HandlerFunc) *site {
	s := &site{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.asked = append(s.asked, r.URL.Path)
		s.mu.Unlock()
		if route, ok := routes[r.URL.Path]; ok {
			route(w, r)
		} else if r.URL.Path == "/to" {
			redirect(r.URL.RawQuery)(w, r)
		} else {
			user, password, _ := r.BasicAuth()
			fmt.Fprintf(w, "page%s", strings.TrimRight(" "+strings.Join(strings.Fields(
				fmt.Sprintln(r.Header.Get("X-Key"), user, password, r.Header.Get("Cookie"))), " "), " "))
		}
	}))
	t.Cleanup(s.Close)
	return s
}

// listensAt lets a test take this site, and no other, for a public one.
func (s *site) listensAt(addr netip.AddrPort) bool {
	return addr.String() == s.Listener.Addr().String()
}

func (s *site) wantAsked(t *testing.T, want string) {
	t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if got := strings.Join(s.asked, " "); got != want {
		t.Errorf("the site was asked for %q, want %q", got, want)
	}
}

func redirect(to string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Location", to)
		w.WriteHeader(http.StatusFound)
	}
}

func reply(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		io.WriteString(w, body)
	}
}

// inTurn answers with each handler once, and then keeps to the last.
func inTurn(handlers ...http.HandlerFunc) http.HandlerFunc {
	var mu sync.Mutex
	return func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		handler := handlers[0]
		handlers = handlers[min(1, len(handlers)-1):]
		mu.Unlock()
		handler(w, r)
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

// sendAndStall writes raw bytes, and keeps the connection open for as long as the client does.
func sendAndStall(answer string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
			defer conn.Close()
			io.WriteString(conn, answer)
			io.Copy(io.Discard, conn)
		}
	}
}

// A testClient never sleeps, uses no proxy and asks no name server.
type testClient struct {
	*Client
	t     *testing.T
	slept []time.Duration
}

func newTestClient(t *testing.T, o Options) *testClient {
	o.MaxSize = 1 << 20
	client, err := NewClient(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	c := &testClient{Client: client, t: t}
	c.sleep = func(_ context.Context, d time.Duration) {
		if d > 0 {
			c.slept = append(c.slept, d)
		}
	}
	c.network.proxy = func(*url.URL) (*url.URL, error) { return nil, nil }
	c.network.lookup = func(context.Context, string, string) ([]netip.Addr, error) { return nil, errors.New("no DNS") }
	return c
}

func outcome(p *Page, err error) string {
	if skip, ok := errors.AsType[*Skip](err); ok {
		return [Reasons]string{
			Visited: "visited", OtherHost: "other host", Forbidden: "forbidden", NoRobots: "no robots",
			NotPage: "no page",
		}[skip.Reason]
	} else if err != nil {
		return err.Error()
	}
	return string(p.Body)
}

func (c *testClient) start(url, want string) {
	c.t.Helper()
	if got := outcome(c.Start(url)(c.t.Context())); got != want {
		c.t.Errorf("start %s:\n got %.200s\nwant %s", url, got, want)
	}
}

func (c *testClient) follow(url, want string) {
	c.t.Helper()
	if got := outcome(c.Follow(c.t.Context(), Link{URL: url}, nil)); got != want {
		c.t.Errorf("follow %s:\n got %.200s\nwant %s", url, got, want)
	}
}
