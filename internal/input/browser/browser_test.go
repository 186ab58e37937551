package browser_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"hawk/internal/input/browser"
	"hawk/internal/input/browser/browsertest"
	"hawk/internal/input/web"
	"hawk/internal/input/web/cookies"
)

// home is where the pages seem to be. No server is there: a site answers in place of the client.
const home = "http://site.localhost"

type site struct {
	browser *browser.Browser
	onAsk   func() // called for /hook

	mu    sync.Mutex
	asked []string
}

func newSite() *site {
	o := browser.Options{Timeout: 2 * time.Minute, MaxSize: 1 << 20, Cookies: new(cookies.Jar)}
	return &site{browser: browser.New(o)}
}

func answer(url string, status int, body string, header ...string) *web.Page {
	p := &web.Page{URL: url, Status: status, Header: http.Header{}, Body: []byte(body)}
	for i := 0; i < len(header); i += 2 {
		p.Header.Set(header[i], header[i+1])
	}
	return p
}

func (s *site) fetch(_ context.Context, r web.Resource) (*web.Page, error) {
	s.mu.Lock()
	s.asked = append(s.asked, r.URL)
	s.mu.Unlock()
	path, query, _ := strings.Cut(strings.TrimPrefix(r.URL, home), "?")
	switch path {
	case "/echo":
		return answer(r.URL, 200, query+string(r.Body), "Content-Type", "application/json"), nil
	case "/cookie":
		return answer(r.URL, 200, r.Header.Get("Cookie"), "Set-Cookie", "answer=3"), nil
	case "/to":
		return answer(r.URL, 302, "", "Location", query), nil
	case "/page":
		return answer(r.URL, 200, "<body>landed", "Content-Type", "text/html"), nil
	case "/zip":
		return answer(r.URL, 200, "PK", "Content-Type", "application/zip"), nil
	case "/broken":
		return answer(r.URL, 500, ""), nil
	case "/worker.js":
		script := "const got = fetch('" + query + "').then(r => r.text(), () => ''); " +
			"onconnect = async e => e.ports[0].postMessage(await got)"
		return answer(r.URL, 200, script, "Content-Type", "text/javascript"), nil
	case "/hook":
		s.onAsk()
		return answer(r.URL, 200, ""), nil
	}
	if strings.HasSuffix(path, "/frame") {
		script := "<script>fetch('" + home + "/echo?from-frame'); fetch('" + query + "')</script>"
		return answer(r.URL, 200, script, "Content-Type", "text/html"), nil
	}
	return nil, errors.New(r.URL + ": refused")
}

// helpers are for the pages' scripts.
const helpers = `<script>const add = text => document.body.append(text)
const get = async (...a) => (await fetch(...a)).text()
const sleep = time => new Promise(resolve => setTimeout(resolve, time))</script>`

func (s *site) load(ctx context.Context, body string) (*browser.Result, error) {
	p := answer(home+"/", 200, "<!doctype html>"+helpers+"<body>"+body, "Content-Type", "text/html; charset=utf-8")
	tab, result, err := s.browser.Open(ctx, browser.Visit{Page: p, Fetch: s.fetch})
	if err == nil {
		tab.Close()
	}
	return result, err
}

// want renders a body, and compares what is left of it without its scripts, and then its warnings, or else its error.
func (s *site) want(t *testing.T, body, want string) {
	t.Helper()
	result, err := s.load(t.Context(), body)
	got := fmt.Sprint("error: ", err)
	if err == nil {
		scaffolding := regexp.MustCompile(`(?s)^.*?<body>|<script>.*?</script>|</body></html>$`)
		got = scaffolding.ReplaceAllString(result.Markup, "")
		got = strings.Join(append([]string{got}, result.Warnings...), " | ")
	}
	if got != want {
		t.Errorf("%s\n got %s\nwant %s", body, got, want)
	}
}

func script(text string) string { return "<script>(async () => {" + text + "})()</script>" }

// with changes the options for the rest of a test.
func (s *site) with(t *testing.T, change func(*browser.Options)) {
	o := s.browser.Options()
	old := *o
	t.Cleanup(func() { *o = old })
	change(o)
}

// TestBrowser has one browser for all its parts, since starting one is most of their cost.
func TestBrowser(t *testing.T) {
	browsertest.Need(t)
	t.Parallel()
	s := newSite()
	defer s.browser.Close()
	t.Run("pages", s.testPages)
	t.Run("navigation", s.testNavigation)
	t.Run("cookies", s.testCookies)
	t.Run("waiting", s.testWaiting)
	t.Run("no way out", s.testNoWayOut)
	t.Run("faults", s.testFaults)

	profile := s.browser.Profile()
	s.browser.Close()
	if _, err := os.Stat(profile); err == nil {
		t.Errorf("%s is left", profile)
	}
}

func (s *site) testPages(t *testing.T) {
	for name, c := range map[string]struct{ body, want string }{
		"chain of requests and timers": {script(`add(await get('/echo?a')); await sleep(300); await sleep(300)
			add(await get('/echo', {method: 'POST', body: new Blob(['é'])})); add(await get('/to?/echo?c'))`), "aéc"},
		"idle timers": {script(`setInterval(() => {}, 10); setTimeout(() => add('never'), 1e6); add('a')`), "a"},
		"shadow roots": {`<p><b slot=s>light</b><i>unused</i></p><div></div>` + script(`
			document.querySelector('p').attachShadow({mode: 'open'}).innerHTML = '(<slot name=s>default</slot>)'
			document.querySelector('div').attachShadow({mode: 'closed'}).innerHTML = 'closed'`),
			`<p>(<slot name="s"><b slot="s">light</b></slot>)<i>unused</i></p><div></div>`},
		"text stays text": {`<form><input name=childNodes></form><style></style><noscript><p>no</noscript>` + script(`
			document.querySelector('style').append('</style><b>'); add(new Comment('--'+'><b>')); add('<b>\r')
			Array.prototype.reverse = String.prototype.replace = null`),
			`<form><input name="childNodes"></form><style><\/style><b></style><noscript></noscript>` +
				`<!----&gt;<b>-->&lt;b&gt;&#13;`},
		"images seem to load": {`<img src=/a.png onload="add('ok')" onerror="src='/none.png'">`,
			`<img src="/a.png" onload="add('ok')" onerror="src='/none.png'">ok`},
		"failed request": {script(`fetch('/broken')`),
			" | a request of the page failed: " + home + "/broken: HTTP status 500 Internal Server Error"},
		"worker":    {script(`new SharedWorker('/worker.js?/echo?a').port.onmessage = e => add(e.data)`), "a"},
		"dialog":    {script(`add(confirm('?'))`), "false | the page opened a dialog (confirm), which was dismissed"},
		"pop-up":    {script(`add(open('/page'))`), "null | the page tried to open a pop-up, which was blocked"},
		"download":  {"a" + script(`location = '/zip'`), "a | the page started a download, which was refused"},
		"too large": {script(`add('x'.repeat(2e6))`), "error: the document is larger than --max-size (1 MiB)"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s.want(t, c.body, c.want)
		})
	}
}

func (s *site) testNavigation(t *testing.T) {
	result, err := s.load(t.Context(), script(`await get('/echo?1', {method: 'PUT'}); location = '/to?/page'`))
	if err != nil {
		t.Fatal(err)
	}
	asked := result.JSONRequests[0]
	landed := strings.Contains(result.Markup, "landed")
	got := fmt.Sprintln(result.URL, result.Answer.URL, asked.Method, asked.URL, landed)
	if want := fmt.Sprintf("%s/page %[1]s/page PUT %[1]s/echo?1 true\n", home); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	s.want(t, script(`location = '/away'`), "error: the page navigated to "+home+"/away: refused")
}

func (s *site) testCookies(t *testing.T) {
	jar := s.browser.Options().Cookies
	put := func(c cookies.Cookie) {
		c.Domain = "site.localhost"
		c.HostOnly = true
		c.Path = "/"
		jar.Put(c)
	}
	put(cookies.Cookie{Name: "hidden", Value: "1", HTTPOnly: true})
	put(cookies.Cookie{Name: "old", Value: "1"})
	put(cookies.Cookie{Name: "__Host-invalid", Value: "1"})
	s.want(t, script(`add(document.cookie); document.cookie = 'old=; max-age=0'; document.cookie = 'script=2'
		add('/' + await get('/cookie'))`), "old=1/hidden=1; script=2")
	var got []string
	for _, c := range jar.All() {
		got = append(got, c.Name+"="+c.Value)
	}
	slices.Sort(got)
	if want := "[__Host-invalid=1 answer=3 hidden=1 script=2]"; fmt.Sprint(got) != want {
		t.Errorf("the jar has %s, want %s", got, want)
	}
	put(cookies.Cookie{Name: "script", Expires: time.Unix(1, 0)})
	put(cookies.Cookie{Name: "answer", Value: "4"})
	s.want(t, script(`add(document.cookie)`), "answer=4")
}

func (s *site) testWaiting(t *testing.T) {
	// The feed is in a box of its own, and what loads more is out of sight at the end.
	feed := script(`let n = 0
		const box = document.createElement('div'), make = height => box.appendChild(Object.assign(
			document.createElement('p'), {style: 'height:' + height + 'px'})), more = make(5)
		make(1500); box.style = 'height:400px;overflow:auto'; document.documentElement.append(box)
		const grow = () => { if (n < 4) { more.before(make(9000)); add(++n) } }; grow()
		new IntersectionObserver(([e]) => e.isIntersecting && grow()).observe(more)`)
	for scrolls, want := range map[int]string{1: "12", 50: "1234"} {
		s.with(t, func(o *browser.Options) { o.Scrolls = scrolls })
		result, err := s.load(t.Context(), feed)
		if err != nil || !strings.Contains(result.Markup, "</script>"+want+"</body>") {
			t.Errorf("%d scrolls gave %v, %v; want %s", scrolls, result, err, want)
		}
	}

	restless := `setInterval(() => fetch('/echo?' + Math.random()), 20);`
	s.with(t, func(o *browser.Options) {
		o.Scrolls = 0
		o.WaitFor = "hr"
		o.Matches = func(markup string) bool { return strings.Contains(markup, "<hr>") }
	})
	s.want(t, script(restless+`await sleep(300); add(document.createElement('hr'))`), "<hr>")
	s.with(t, func(o *browser.Options) { o.Timeout = 50 * time.Millisecond })
	s.want(t, "", "error: nothing matched --wait-for hr within --timeout (50ms)")
	s.with(t, func(o *browser.Options) { o.WaitFor = "" })
	result, err := s.load(t.Context(), script(restless))
	if err != nil || !strings.Contains(fmt.Sprint(result.Warnings), "had not settled") {
		t.Errorf("a restless page gave %v, %v", result, err)
	}
}

// listen returns an address on loopback, and counts the connections and datagrams that reach it.
func listen(t *testing.T) (address string, contacts *atomic.Int64) {
	contacts = new(atomic.Int64)
	tcp, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { tcp.Close() })
	udp, err := net.ListenPacket("udp", tcp.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { udp.Close() })
	go func() {
		if conn, err := tcp.Accept(); err == nil {
			contacts.Add(1)
			conn.Close()
		}
	}()
	go func() {
		if _, _, err := udp.ReadFrom(make([]byte, 1500)); err == nil {
			contacts.Add(1)
		}
	}()
	return tcp.Addr().String(), contacts
}

func (s *site) testNoWayOut(t *testing.T) {
	address, contacts := listen(t)
	_, port, _ := net.SplitHostPort(address)
	page := strings.NewReplacer("OTHER", "http://"+address, "ADDRESS", address, "PORT", port).Replace(`
		<iframe src=OTHER/iframe></iframe><iframe src="http://other.localhost/frame?OTHER/nested"></iframe>
		<object data=OTHER/object></object><img src=OTHER/image><video src=OTHER/video autoplay></video>
		<style>@font-face { font-family: f; src: url(OTHER/font) } body { font-family: f }</style>text
		<link rel=prefetch href=OTHER/prefetch><link rel=preconnect href=OTHER>
		<link rel=preconnect href=http://localhost:PORT><link rel=dns-prefetch href=http://localhost:PORT>
		<script type=speculationrules>{"prefetch": [{"urls": ["OTHER/rule"]}],
			"prerender": [{"urls": ["OTHER/rule"]}]}</script>
		` + script(`
		fetch('/to?OTHER/redirect'); navigator.sendBeacon('OTHER/beacon'); new EventSource('OTHER/events')
		addEventListener('pagehide', () => fetch('OTHER/leaving', {keepalive: true}))
		new Worker('/worker.js?OTHER/worker'); new SharedWorker('/worker.js?OTHER/shared'); open('OTHER/pop-up')
		const peer = new RTCPeerConnection({iceServers: [{urls: 'stun:ADDRESS'},
			{urls: 'turn:ADDRESS?transport=tcp', username: 'u', credential: 'c'}]})
		peer.createDataChannel('c'); peer.setLocalDescription()
		await Promise.allSettled([
			new Promise(resolve => new WebSocket('ws://ADDRESS/').onclose = resolve),
			new WebTransport('https://ADDRESS/').ready,
			navigator.serviceWorker.register('/worker.js?OTHER/service'),
			sleep(1000)])
		add(document.createElement('hr'))`))
	s.with(t, func(o *browser.Options) {
		o.WaitFor = "hr"
		o.Matches = func(markup string) bool { return strings.Contains(markup, "<hr>") }
	})
	if _, err := s.load(t.Context(), page); err != nil {
		t.Fatal(err)
	}
	s.want(t, "<hr>", "<hr>") // This gives the page that was left some time.
	if contacts.Load() > 0 {
		t.Error("the browser reached the other server by itself")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for name, want := range map[string]bool{
		"iframe": true, "nested": true, "redirect": true, "worker": true, "image": false, "video": false, "font": false,
	} {
		if got := slices.Contains(s.asked, "http://"+address+"/"+name); got != want {
			t.Errorf("the Fetcher was asked for the %s: %t, want %t", name, got, want)
		}
	}
}

func (s *site) testFaults(t *testing.T) {
	hook := "a" + script(`await get('/hook')`)
	t.Run("endless loop", func(t *testing.T) {
		s.with(t, func(o *browser.Options) { o.Timeout = time.Second })
		s.want(t, script(`for (;;);`),
			"error: the page was still busy after --timeout (1s); a script of it may loop for ever")
	})
	s.onAsk = func() { s.browser.CrashTabs(t.Context()) }
	s.want(t, hook, "error: the page crashed its tab, perhaps by using too much memory")
	s.want(t, "a", "a")
	s.onAsk = sync.OnceFunc(s.browser.Crash)
	s.want(t, hook, "a | the browser ended unexpectedly, so the page was loaded again in a new one")
}

func TestSplitFlags(t *testing.T) {
	got := browser.SplitFlags(` --a	--b="c d" '--e=f"' C:\g `)
	if want := []string{"--a", "--b=c d", `--e=f"`, `C:\g`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
