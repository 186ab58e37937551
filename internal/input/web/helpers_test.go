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
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"hawk/internal/input/store"
	"hawk/internal/request"
	"hawk/internal/secret"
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

// wantAsked checks the paths that the site has been asked for, in order.
func (s *site) wantAsked(t *testing.T, want ...string) {
	t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Equal(s.asked, want) {
		t.Errorf("the site was asked for %q, want %q", s.asked, want)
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
	o.Secrets = &secret.Set{}
	o.Replays = &store.Replays{}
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

// do makes a request of the given kind, alone in its queue.
func (c *testClient) do(kind request.Kind, r request.Request) (*Page, error) {
	r.Kind = kind
	return c.NewQueue().Add(r).Finish(c.t.Context())
}

// expect checks the outcome of a request: the body, the error, or why it was skipped.
func (c *testClient) expect(kind request.Kind, r request.Request, want string) {
	c.t.Helper()
	if got := outcome(c.do(kind, r)); got != want {
		c.t.Errorf("%s:\n got %.300s\nwant %s", r.URL, got, want)
	}
}

func (c *testClient) start(url, want string) {
	c.t.Helper()
	c.expect(request.Start, request.Request{URL: url}, want)
}

func (c *testClient) follow(url, want string) {
	c.t.Helper()
	c.expect(request.Link, request.Request{URL: url}, want)
}

func (c *testClient) fetch(r request.Request, want string) {
	c.t.Helper()
	c.expect(request.Fetch, r, want)
}
