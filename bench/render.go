package main

import (
	_ "embed"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	chromium   = "/usr/bin/chromium"
	playwright = "playwright-core@1.66.1"
	tabs       = "2"
)

//go:embed programs/live.html
var shop string

// app returns the URL of a site whose pages are empty until a script has fetched their items.
var app = sync.OnceValue(func() string {
	mux := http.NewServeMux()
	mux.HandleFunc("/page/{n}", func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, `<!doctype html><ul></ul><script src="/app.js"></script>`)
	})
	mux.HandleFunc("/shop", func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, shop) })
	mux.HandleFunc("/app.js", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		w.Header().Set("Cache-Control", "max-age=3600")
		io.WriteString(w, `fetch("/items" + location.pathname).then(answer => answer.json()).then(items => {
			document.querySelector("ul").innerHTML = items.map(item => "<li>" + item).join("")
		})`)
	})
	mux.HandleFunc("/items/page/{n}", func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(latency)
		items := make([]string, 20)
		for i := range items {
			items[i] = fmt.Sprintf(`"item %d of page %s"`, i, r.PathValue("n"))
		}
		w.Header().Set("Content-Type", "application/json")
		io.WriteString(w, "["+strings.Join(items, ",")+"]")
	})
	return httptest.NewServer(mux).URL
})

func rendering(program string, pages int) script {
	s := script{file: program, flags: []string{"--render", "--jobs", tabs}}
	for n := range pages {
		s.inputs = append(s.inputs, fmt.Sprintf("%s/page/%d", app(), n))
	}
	return s
}

// playwrightScript returns the command that runs a script of Playwright's with the same browser.
func (b *bench) playwrightScript(name string, args ...string) []string {
	return append([]string{"env", "NODE_PATH=" + b.temp("node_modules"), "node", b.program(name), chromium}, args...)
}

func (b *bench) installPlaywright() error {
	useChromium()
	install := exec.Command("npm", "install", "--silent", "--prefix", b.scratch, playwright)
	install.Stderr = os.Stderr
	return install.Run()
}

// renderJob compares --render with a Playwright script that has as many tabs.
func (b *bench) renderJob() job {
	hawk := rendering("render.hawk", 50)
	node := b.playwrightScript("render.js", tabs)
	return job{
		name: "render", rounds: 3, prepare: b.installPlaywright, hawk: hawk,
		peers: []peer{{name: "Playwright", argv: over(hawk.inputs, node...), limits: cost{wall: 1}}},
	}
}

func working(program string, pages int) script {
	site := fmt.Sprintf("%s/shop?pages=%d", app(), pages)
	return script{file: program, vars: map[string]string{"site": site}, flags: []string{"--delay", "0"}}
}

// liveJob logs in, turns 25 pages, and clicks "load more" 25 times.
func (b *bench) liveJob() job {
	hawk := working("live.hawk", 26)
	node := b.playwrightScript("live.js", hawk.vars["site"])
	return job{
		name: "live", rounds: 3, prepare: b.installPlaywright, hawk: hawk,
		peers: []peer{{name: "Playwright", argv: node, limits: cost{wall: 0.8}}},
	}
}

// pagerMemoryJob shows that one tab takes flat memory, however often next_page is called.
func (b *bench) pagerMemoryJob() job {
	const n = 50
	j := b.renderMemoryJob()
	j.name = "500-next-pages"
	j.hawk = working("live-count.hawk", 10*n)
	j.peers = []peer{b.tenth(working("live-count.hawk", n), n, cost{memory: 1.5})}
	return j
}

// renderMemoryJob shows that hawk and its browser take flat memory.
func (b *bench) renderMemoryJob() job {
	const n = 50
	prepare := func() error {
		useChromium()
		return nil
	}
	return job{
		name: "500-rendered-pages", rounds: 1, prepare: prepare, withChildren: true,
		hawk: rendering("render-count.hawk", 10*n), want: fmt.Sprintln(10 * n),
		peers: []peer{b.tenth(rendering("render-count.hawk", n), n, cost{memory: 1.5})},
	}
}

// useChromium gives hawk the browser as Playwright runs it, which is without the sandbox. The pages are our own.
func useChromium() {
	os.Setenv("HAWK_BROWSER", chromium)
	os.Setenv("HAWK_BROWSER_FLAGS", "--no-sandbox")
}

// meterWithChildren is like meter, but the memory is the peak of the sum over all of the command's processes.
func (b *bench) meterWithChildren(argv []string) (cost, string, error) {
	done := make(chan struct{})
	peak := make(chan float64)
	go func() {
		most := 0.0
		for {
			select {
			case <-time.After(250 * time.Millisecond):
				most = max(most, memoryBeneath(strconv.Itoa(os.Getpid())))
			case <-done:
				peak <- most
				return
			}
		}
	}()
	c, output, err := b.meter(argv)
	close(done)
	c.memory = <-peak
	return c, output, err
}

// memoryBeneath adds up the bytes of a process's descendants. A page that several of them share counts once.
func memoryBeneath(pid string) (bytes float64) {
	all, _ := filepath.Glob("/proc/[0-9]*") // The pattern is valid.
	children := map[string][]string{}
	for _, folder := range all {
		parent := field(folder+"/status", "PPid", ":\t")
		children[parent] = append(children[parent], filepath.Base(folder))
	}
	for queue := children[pid]; len(queue) > 0; queue = append(queue[1:], children[queue[0]]...) {
		var kibibytes float64
		fmt.Sscan(field("/proc/"+queue[0]+"/smaps_rollup", "Pss", ":"), &kibibytes) // One that has ended has none.
		bytes += kibibytes * 1024
	}
	return bytes
}
