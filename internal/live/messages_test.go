package live_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"hawk/internal/input/browser/browsertest"
	"hawk/interp"
)

func TestMessagesAboutSteps(t *testing.T) {
	browsertest.Need(t)
	t.Parallel()
	site, _ := serve(t)
	program, err := interp.Compile("p", `
		BEGIN { browse(site + "/query.html"); fill("input", "open&sesame"); press("Enter") }
		[@ html @] { try_click("i"); click("input"); schema(); number("none") }`, "site")
	if err != nil {
		t.Fatal(err)
	}
	var messages strings.Builder
	err = program.Run(t.Context(), interp.Config{
		Vars: map[string]string{"site": site}, Allow: interp.Permissions{Fetch: true},
		Web: &interp.Web{Timeout: 2 * time.Minute}, Explain: true, Stderr: &messages,
	})
	fmt.Fprint(&messages, err)
	for part, want := range map[string]bool{
		"while reading " + site + "/query.html?pw=~masked~": true,
		"warning: " + site + "/query.html?pw=~masked~":      true,
		"sesame":                        false,
		"1 match, but hidden, disabled": true,
		`("input"): no match`:           false,
	} {
		if strings.Contains(messages.String(), part) != want {
			t.Errorf("want %q to be there (%t) in:\n%s", part, want, &messages)
		}
	}
}
