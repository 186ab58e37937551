package secret

import (
	"slices"
	"testing"

	"hawk/internal/request"
)

func TestVariables(t *testing.T) {
	for _, row := range []struct{ name, value, want string }{
		{"PASSWORD", "open sesame", "password"},
		{"dbPassword2", "short", "password"},
		{"API_KEY", "12345678", "masked"},
		{"github.token", "12345678", "masked"},
		{"API_KEY", "1234567", "plain"},
		{"KEYWORDS", "ospreys and kites", "plain"},
		{"SECRETARY", "ann@example.com", "plain"},
		{"MOUNTAIN_PASS", "Stelvio Pass", "plain"},
		{"PWD", "/home/ann/birds", "plain"},
	} {
		var s Set
		s.AddVariable(row.name, row.value)
		got := "plain"
		if s.IsPassword(row.value) {
			got = "password"
		} else if s.Mask(row.value) != row.value {
			got = "masked"
		}
		if got != row.want {
			t.Errorf("%s=%s is %s, want %s", row.name, row.value, got, row.want)
		}
	}
}

func TestMask(t *testing.T) {
	var s Set
	s.AddPassword("open sesame!")
	s.AddPassword("admin")
	for text, want := range map[string]string{
		"/in?p=open+sesame%21&q=1":               "/in?p=~masked~&q=1",
		"/in/open%20sesame!":                     "/in/~masked~",
		"YW5uOm9wZW4gc2VzYW1lIQ==":               "YW5uOm~masked~Q==",
		"Ym86b3BlbiBzZXNhbWUhOng=":               "Ym86~masked~Ong=",
		"YW5uYTpvcGVuIHNlc2FtZSE=":               "YW5uYTp~masked~E=",
		"/admin?p=admin":                         "/admin?p=~masked~",
		`<input class="admin" value="admin"> ok`: `<input class="admin" value="~masked~"> ok`,
	} {
		if got := s.Mask(text); got != want {
			t.Errorf("Mask(%q) = %q, want %q", text, got, want)
		}
	}

	s.AddVariable("TOKEN", "a/b+c/d+e")
	const text = "a/b+c/d+e, and in a URL a%2Fb%2Bc%2Fd%2Be"
	if masked := s.Mask(text); masked == text || s.Unmask(masked) != text {
		t.Errorf("the mask is %q, and undone %q", masked, s.Unmask(masked))
	}
}

func TestPasswordsIn(t *testing.T) {
	for _, row := range []struct {
		kind      request.Kind
		url, body string
		want      string // or "" for none
	}{
		{request.Fetch, "/?user_password=new", "", "new"},
		{request.Fetch, "/", `{"user": {"pwd": 1234}}`, "1234"},
		{request.Fetch, "/", "client_secret=new", "new"},
		{request.Fetch, "/?mountain_pass=Stelvio&secret=1", `{"show_password": false}`, ""},
		{request.Fetch, "/?q=admin", "", "admin"},
		{request.Fetch, "/admin/", "", ""},
		{request.Link, "/?forgot_password=1&user=admin", "", ""},
		{request.Link, "/?password=admin", "", "admin"},
		{request.Link, "/open%20sesame/", "", "open sesame"},
		{request.Browser, "/?pw=640", "", ""},
		{request.Browser, "/", `{"p": "b3BlbiBzZXNhbWU="}`, "open sesame"},
		{request.Browser, "/", "admin", "admin"},
	} {
		var s Set
		s.AddPassword("open sesame")
		s.AddPassword("admin")
		got := s.PasswordsIn(&request.Request{Kind: row.kind, URL: row.url, Body: []byte(row.body)})
		if row.want == "" && len(got) > 0 || row.want != "" && !slices.Contains(got, row.want) {
			t.Errorf("%s %s: got %q, want %q", row.url, row.body, got, row.want)
		}
	}
}
