// Package browsertest prepares tests that need a browser.
package browsertest

import (
	"os"
	"sync"
	"testing"

	"hawk/internal/input/browser"
)

var allowRoot sync.Once

// Need skips the test if there is no browser, or fails it if HAWK_TEST_BROWSER is set. For root, whom the sandbox
// refuses, it turns that off.
func Need(t testing.TB) {
	t.Helper()
	if _, err := browser.Find(); err != nil && os.Getenv("HAWK_TEST_BROWSER") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("skipped for want of a browser: ", err)
	}
	allowRoot.Do(func() {
		if os.Geteuid() == 0 {
			os.Setenv("HAWK_BROWSER_FLAGS", os.Getenv("HAWK_BROWSER_FLAGS")+" --no-sandbox")
		}
	})
}
