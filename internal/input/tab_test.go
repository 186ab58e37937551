package input

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"hawk/internal/input/browser"
	"hawk/internal/input/web/cookies"
	"hawk/internal/request"
)

func TestPasswordGoesOnlyToWrittenHosts(t *testing.T) {
	session, err := NewSession(t.Context(), Options{Written: []string{"https://shop.example/login"}})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	tab := &Tab{view: &view{session: session}}
	for _, test := range []struct {
		field      browser.Field
		text, want string
	}{
		{browser.Field{Password: true, URL: "https://shop.example/account"}, "open sesame", "<nil>"},
		{browser.Field{Password: true, URL: "https://ads.example/"}, "new password", "--allow-host ads.example"},
		{browser.Field{Password: true, URL: "null"}, "open sesame", "a host that you wrote"},
		{browser.Field{URL: "https://ads.example/"}, "open sesame", "--allow-host ads.example"},
		{browser.Field{URL: "https://ads.example/"}, "cod", "<nil>"},
	} {
		if got := fmt.Sprint(tab.AdmitText(test.field, test.text)); !strings.Contains(got, test.want) {
			t.Errorf("%q in %v gave %s, want %s", test.text, test.field, got, test.want)
		}
	}
}

func TestRequestAsFetch(t *testing.T) {
	r := request.Request{Method: "POST", URL: "https://shop.example/api", Body: []byte("{\"word\":\n\"sesame\"}")}
	r.Header = http.Header{
		"Accept": {"*/*"}, "Cookie": {"xsrf=12345678"}, "Authorization": {"Bearer a1"},
		"X-Xsrf": {"12345678"}, "X-App": {"shop"},
	}
	got := asFetch(r, []cookies.Cookie{{Value: "12345678"}}, strings.NewReplacer("sesame", "~").Replace)
	const want = `fetch("https://shop.example/api", {"method": "POST", "headers": {"Authorization": ` +
		`env("AUTHORIZATION"), "X-App": "shop", "X-Xsrf": env("X_XSRF")}, "body": "{\"word\":\n\"~\"}"})`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
