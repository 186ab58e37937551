package web

import (
	"io"
	"net/http"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/request"
)

// Three requests begin at once. The second sets a cookie, but is answered only once the third has arrived without it.
func TestEarlyRequestsAndCookies(t *testing.T) {
	for name, c := range map[string]struct {
		kind        request.Kind
		wantCookies string // on the third request that counts
	}{
		"a typed URL is requested again":      {request.Start, "id=1"},
		"a link keeps its early answer":       {request.Link, ""},
		"a fetch in a list is never repeated": {request.Fetch, ""},
	} {
		t.Run(name, func(t *testing.T) {
			thirdArrived := make(chan struct{})
			noteArrival := sync.OnceFunc(func() { close(thirdArrived) })
			s := serve(t, map[string]http.HandlerFunc{
				"/second": func(w http.ResponseWriter, r *http.Request) {
					<-thirdArrived
					reply(200, "set", "Set-Cookie", "id=1")(w, r)
				},
				"/third": func(w http.ResponseWriter, r *http.Request) {
					noteArrival()
					io.WriteString(w, r.Header.Get("Cookie"))
				},
			})
			client := newTestClient(t, Options{Connections: 4, IgnoreRobots: true, AllowHosts: []string{s.URL}})
			queue := client.NewQueue()
			var tickets []*Ticket
			for _, path := range []string{"/first", "/second", "/third"} {
				ticket := queue.Add(request.Request{Kind: c.kind, URL: s.URL + path})
				ticket.Begin(t.Context())
				tickets = append(tickets, ticket)
			}
			var got []string
			for _, ticket := range tickets {
				got = append(got, outcome(ticket.Finish(t.Context())))
			}
			if diff := cmp.Diff([]string{"page", "set", c.wantCookies}, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

// The later request is answered first, and the cookie of the earlier one must not replace its own.
func TestCookiesAreKeptInTheOrderOfTheTickets(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/earlier": reply(200, "", "Set-Cookie", "id=earlier"),
		"/later":   reply(200, "", "Set-Cookie", "id=later"),
	})
	client := newTestClient(t, Options{Connections: 2, Written: []string{s.URL}})
	queue := client.NewQueue()
	earlier := queue.Add(request.Request{Kind: request.Fetch, URL: s.URL + "/earlier"})
	later := queue.Add(request.Request{Kind: request.Fetch, URL: s.URL + "/later"})
	later.Begin(t.Context())
	<-later.early
	earlier.Finish(t.Context())
	later.Finish(t.Context())
	client.fetch(request.Request{URL: s.URL}, "page id=later")
	s.wantAsked(t, "/later", "/earlier", "/")
}
