package weburl

import "testing"

func TestResolveWithoutBase(t *testing.T) {
	if got, err := Resolve("", "HTTP://Example.com"); got != "http://example.com/" || err != nil {
		t.Errorf("an absolute URL gave %q, %v", got, err)
	}
	if got, err := Resolve("", "a/b"); err == nil {
		t.Errorf("a relative URL gave %q", got)
	}
}
