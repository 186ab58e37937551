package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	manual = "/usr/share/doc/python3/html"
	python = "/usr/bin/python3" // the one that sees Debian's packages
	bun    = "bun@1.5.0"

	// tenfold is the most that ten times the input may cost and still count as linear.
	tenfold = 15
	// same is the slack of a peer that prints just as many lines.
	same = math.SmallestNonzeroFloat64
)

// A job is a run of hawk and what it is compared with.
type job struct {
	name    string
	rounds  int
	prepare func() error // if set, makes the inputs
	reset   func() error // if set, runs before each round
	hawk    script
	want    string // hawk's output, where it is known beforehand
	peers   []peer
	ceiling float64       // if set, the bytes that hawk's peak memory must stay under
	weight  time.Duration // how long the job runs for the profile

	withChildren bool // its memory is that of all its processes together
}

// A script is a run of hawk, in a form that serves both the command and the profiler.
type script struct {
	file   string // in programs/
	format string
	vars   map[string]string
	inputs []string
	flags  []string // more of them, which keep the job out of the profile
}

// A peer is a command that must print what hawk does.
type peer struct {
	name   string
	argv   []string
	want   string  // its output instead, if it is hawk at another task
	slack  float64 // if set, it prints otherwise, and only its number of lines must be hawk's, to within this share
	once   bool    // too slow to repeat
	limits cost    // on hawk's ratios to it; 0 is none
}

func (b *bench) argv(s script) []string {
	argv := []string{b.hawk, "-f", b.program(s.file)}
	if s.format != "" {
		argv = append(argv, "-o", s.format)
	}
	for name, value := range s.vars {
		argv = append(argv, "-v", name+"="+value)
	}
	return slices.Concat(argv, s.flags, s.inputs)
}

func (b *bench) speedJobs() ([]job, error) {
	pages, err := manualPages()
	if err != nil {
		return nil, err
	}
	return slices.Concat(b.pageJobs(pages), b.ownPageJobs(), b.crawlJobs(), []job{b.renderJob(), b.liveJob()},
		b.regexJobs(pages), b.microJobs(), b.stringJobs()), nil
}

// manualPages lists the pages of Python's manual, and reads them to warm the cache.
func manualPages() (pages []string, err error) {
	err = filepath.WalkDir(manual+"/", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".html" {
			return err
		}
		pages = append(pages, path)
		_, err = os.ReadFile(path)
		return err
	})
	if err == nil && len(pages) == 0 {
		err = fmt.Errorf("no pages in %s; is dpkg set to leave out /usr/share/doc?", manual)
	}
	return pages, err
}

func over(pages []string, command ...string) []string { return slices.Concat(command, pages) }

func (b *bench) pageJobs(pages []string) []job {
	const pupLinks = "a attr{href}"
	const pupLoop = `for page; do pup --plain --file "$page" '` + pupLinks + `' || exit; done`
	const version = `[0-9]+\.[0-9]+\.[0-9]+`
	onePage := manual + "/faq/programming.html" // 250 KB
	links := script{file: "links.hawk", inputs: pages}
	articles := script{file: "articles.hawk", inputs: []string{manual + "/library"}}
	inTurn := articles
	inTurn.flags = []string{"-j", "1"}
	texts := script{file: "texts.hawk", inputs: pages}
	installBun := exec.Command("npm", "install", "--silent", "--prefix", b.scratch, bun)
	installBun.Stderr = os.Stderr
	return []job{{
		name: "links", rounds: 9, ceiling: 60e6, weight: 6 * time.Second,
		hawk: links, prepare: installBun.Run,
		peers: []peer{
			{name: "lxml", argv: over(pages, python, b.program("links_xpath.py")), limits: cost{wall: 0.11}},
			// ripgrep also finds the href of each <link>, and lol-html leaves character references as they are.
			{name: "ripgrep", argv: over(pages, "rg", "-o", `href="[^"]*`), slack: 0.1, limits: cost{wall: 1.8}},
			{name: "lol-html", argv: over(pages, b.temp("node_modules/.bin/bun"), b.program("links.js")), slack: same},
			{name: "pup in a loop", argv: over(pages, "sh", "-c", pupLoop, "sh"), once: true},
		},
	}, {
		name: "versions", rounds: 15, weight: time.Second,
		hawk:  script{file: "versions.hawk", inputs: pages},
		peers: []peer{{name: "ripgrep", argv: over(pages, "rg", "-o", version), slack: same, limits: cost{wall: 1.1}}},
	}, {
		name: "records", rounds: 5, weight: 4 * time.Second,
		hawk:  script{file: "records.hawk", format: "csv", inputs: pages},
		peers: []peer{{name: "parsel", argv: over(pages, python, b.program("records.py")), limits: cost{wall: 0.08}}},
	}, {
		name: "one-page", rounds: 201,
		hawk: script{file: "links.hawk", inputs: []string{onePage}},
		peers: []peer{
			{name: "pup", argv: []string{"pup", "--plain", "--file", onePage, pupLinks}, limits: cost{wall: 0.7}},
		},
	}, {
		name: "xpath", rounds: 15, weight: 2 * time.Second,
		hawk:  script{file: "links-xpath.hawk", inputs: pages},
		peers: []peer{{name: "the same in CSS", argv: b.argv(links), limits: cost{wall: 1.3}}},
	}, {
		name: "articles", rounds: 3, weight: time.Second,
		hawk:  articles,
		peers: []peer{{name: "itself with -j 1", argv: b.argv(inTurn), limits: cost{wall: 0.6}}},
	}, {
		name: "markdown", rounds: 5,
		hawk:  script{file: "articles.hawk", inputs: pages},
		peers: []peer{{name: "`text()`", argv: b.argv(texts), slack: math.Inf(1), limits: cost{wall: 5}}},
	}, {
		name: "twenty-patterns", rounds: 9, weight: 2 * time.Second,
		hawk: script{file: "twenty-patterns.hawk", inputs: pages},
		peers: []peer{{
			name: "one pattern", argv: b.argv(script{file: "one-pattern.hawk", inputs: pages}), limits: cost{wall: 1.3},
		}},
	}}
}

// ownPageJobs lists the links of the pages that -pages names, repeated to 30 MB.
func (b *bench) ownPageJobs() []job {
	var pages []string
	for size := int64(0); size < 30e6 && b.ownBytes > 0; size += b.ownBytes {
		pages = append(pages, b.ownPages...)
	}
	if pages == nil {
		return nil
	}
	return []job{{
		name: "own-pages", rounds: 15, ceiling: 60e6, weight: 2 * time.Second,
		hawk: script{file: "links.hawk", inputs: pages},
		peers: []peer{{
			name: "lxml", argv: over(pages, python, b.program("links_xpath.py")),
			slack: 0.02, limits: cost{wall: 0.11},
		}},
	}}
}

// addOwnPages takes the .html files in a folder.
func (b *bench) addOwnPages(folder string) error {
	pages, _ := filepath.Glob(filepath.Join(folder, "*.html"))
	if len(pages) == 0 {
		return errors.New("the folder has no .html file")
	}
	for _, page := range pages {
		info, err := os.Stat(page)
		if err != nil {
			return err
		}
		b.ownPages = append(b.ownPages, page)
		b.ownBytes += info.Size()
	}
	return nil
}

// regexJobs has no regex that can match a line end, since grep works by line.
func (b *bench) regexJobs(pages []string) (jobs []job) {
	const words = "socket|thread|buffer|decimal|iterator|generator|coroutine|unicode|pickle|logging|" +
		"timeout|callback|metaclass|traceback|namespace|keyword|protocol|encoding|overflow|semaphore"
	for _, r := range []struct{ name, grepFlags, regex string }{
		{"literal", "-ohE", `DeprecationWarning`},
		{"unit", "-ohE", `[0-9]+ ?(bytes|bits|seconds|ms|KiB|MiB)`},
		{"email", "-ohE", `[A-Za-z0-9._%+-]+(@|&#64;)[A-Za-z0-9-]+((\.|&#46;)[A-Za-z0-9-]+)+`},
		{"alternatives", "-ohE", words},
		{"lazy", "-ohP", `<em>.*?</em>`},
	} {
		jobs = append(jobs, job{
			name: "regex/" + r.name, rounds: 7, weight: 600 * time.Millisecond,
			hawk: script{file: "regex-" + r.name + ".hawk", inputs: pages},
			peers: []peer{
				{name: "grep", argv: over(pages, "grep", r.grepFlags, r.regex)},
				{name: "Go regexp", argv: over(pages, b.temp("goregexp"), r.regex), once: true},
			},
		})
	}
	return jobs
}

func (b *bench) microJobs() (jobs []job) {
	for _, name := range []string{"calls", "ints", "doubles", "tables", "strings"} {
		jobs = append(jobs, job{
			name: "micro/" + name, rounds: 5, weight: 1500 * time.Millisecond,
			hawk: script{file: name + ".hawk"},
			peers: []peer{
				{name: "mawk", argv: []string{"mawk", "-f", b.program(name + ".awk")}, limits: cost{wall: 1}},
				{name: "Lua", argv: []string{"lua5.4", b.program(name + ".lua")}},
			},
		})
	}
	return jobs
}

// stringJobs show that work on one long string is linear. Each program prints its n.
func (b *bench) stringJobs() (jobs []job) {
	const n = 500_000
	for _, name := range []string{"append", "charAt"} {
		sized := func(n int) script {
			return script{file: strings.ToLower(name) + ".hawk", vars: map[string]string{"size": strconv.Itoa(n)}}
		}
		jobs = append(jobs, job{
			name: "linear/" + name, rounds: 5, weight: 300 * time.Millisecond,
			hawk: sized(10 * n), want: fmt.Sprintln(10 * n),
			peers: []peer{b.tenth(sized(n), n, cost{wall: tenfold})},
		})
	}
	return jobs
}

// tenth is hawk on a tenth of a job's input, where it prints count.
func (b *bench) tenth(s script, count int, limits cost) peer {
	return peer{name: "a tenth of the input", argv: b.argv(s), want: fmt.Sprintln(count), limits: limits}
}

// meanLimit is the target for the geometric mean of a family's wall times against a peer, or 0.
func meanLimit(family, peer string) float64 {
	switch family + " " + peer {
	case "regex grep":
		return 1.5
	case "regex Go regexp":
		return 0.1
	case "micro Lua":
		return 1.25
	}
	return 0
}
