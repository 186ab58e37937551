package input

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestCallsWithASecretAreToldApartByTheirOtherValues(t *testing.T) {
	inFolder(t, nil)
	s := &shop{Server: httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		page := r.FormValue("page")
		if page == "" {
			var call struct{ Page string }
			json.NewDecoder(r.Body).Decode(&call)
			page = call.Page
		}
		io.WriteString(w, page)
	}))}
	defer s.Close()
	calls := func(page, secret string) []Request {
		form := post("/", "secret="+secret+"&page="+page)
		form.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
		requests := []Request{
			get("/?secret=" + secret + "&page=" + page),
			post("/", `{"secret": "`+secret+`", "page": "`+page+`"}`),
			form,
		}
		for i := range requests {
			requests[i].Passwords = []string{secret}
		}
		return requests
	}
	o := Options{Cache: "c.warc"}
	s.fetchAll(t, o, append(calls("1", "talons"), calls("2", "talons")...)...)

	// Another secret finds the same answers, so the keys owe nothing to it.
	o.Offline = true
	expect(t, s.fetchAll(t, o, calls("2", "feathers")...), "2", "2", "2")
}

func TestCredentialsOutdateACachedRefusal(t *testing.T) {
	inFolder(t, nil)
	s := &shop{Server: httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Key") != "right" {
			w.WriteHeader(http.StatusUnauthorized)
		}
		io.WriteString(w, "welcome")
	}))}
	defer s.Close()
	const refusal = "error: /: HTTP status 401 Unauthorized"
	o := Options{Cache: "c.warc", Headers: []string{"X-Key: wrong"}}
	expect(t, s.fetchAll(t, o, get("/")), refusal)
	o.Headers = []string{"X-Key: right"}
	o.Offline = true
	expect(t, s.fetchAll(t, o, get("/")), refusal)
	o.Offline = false
	expect(t, s.fetchAll(t, o, get("/")), "welcome")
}
