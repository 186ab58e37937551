package web

import (
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

// maxAssetBytes bounds the memory that assets take.
const maxAssetBytes = 32 << 20

// assets keeps scripts and style sheets for as long as a browser's cache would. Intercepted requests bypass that cache,
// and each page of a site would fetch the same megabytes again. It is safe for many goroutines.
type assets struct {
	mu   sync.Mutex
	kept map[assetKey]asset
	size int
}

// An assetKey has the origin that asked, since the answer may allow only that one to read it.
type assetKey struct{ url, origin string }

type asset struct {
	page    *Page
	expires time.Time
}

// get returns nil if there is no fresh answer.
func (a *assets) get(key assetKey) *Page {
	a.mu.Lock()
	defer a.mu.Unlock()
	if found := a.kept[key]; found.expires.After(time.Now()) {
		return found.page
	}
	return nil
}

// put keeps p if it may be used again. When the memory is full, it starts afresh.
func (a *assets) put(key assetKey, p *Page) {
	fresh := lifetime(p.Header)
	if p.Status != http.StatusOK || fresh <= 0 || len(p.Body) > maxAssetBytes/2 {
		return
	}
	const overhead = 1 << 10
	size := cap(p.Body) + overhead
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.kept == nil || a.size+size > maxAssetBytes {
		a.kept = map[assetKey]asset{}
		a.size = 0
	}
	a.kept[key] = asset{p, time.Now().Add(fresh)}
	a.size += size
}

// lifetime is how long an answer stays fresh: its max-age, or else a tenth of its age, as RFC 9111 suggests.
func lifetime(header http.Header) time.Duration {
	list := func(name string) string { return strings.ToLower(strings.Join(header[name], ",")) }
	control := list("Cache-Control")
	isPersonal := header["Set-Cookie"] != nil || strings.Contains(list("Vary"), "cookie") || list("Vary") == "*"
	if isPersonal || strings.Contains(control, "no-store") || strings.Contains(control, "no-cache") {
		return 0
	}
	for directive := range strings.SplitSeq(control, ",") {
		if value, ok := strings.CutPrefix(strings.TrimSpace(directive), "max-age="); ok {
			seconds, _ := strconv.ParseUint(value, 10, 31) // Out of range, it gives the largest.
			return time.Duration(seconds) * time.Second
		}
	}
	if modified, err := http.ParseTime(header.Get("Last-Modified")); err == nil {
		return time.Since(modified) / 10
	}
	return 0
}
