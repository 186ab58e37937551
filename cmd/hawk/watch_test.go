package main

import (
	"bufio"
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
)

var watchedSites = flag.Int("sites", 4, "how many changing sites TestNoChangeIsLost follows")

// flatsProgram skips a flat on a condition, and fails on a rent of 0.
const flatsProgram = `[@ li @] {
  id = int(this["id"]); rent = int(text())
  if (%s) continue
  emit({"id": id, "rent": rent * rent / rent, "note": this["title"]})
}
[@ ul @] { warn("page") }`

const (
	sitePages    = 4
	flatsPerPage = 6
)

// A watchModel is a site that changes, and what hawk should remember of it.
type watchModel struct {
	*testing.T
	random   *rand.Rand
	dir      string
	useKnown bool        // to skip the odd flats
	site     map[int]int // rents by id
	stored   map[int]int
}

// note makes the state and the output a few kilobytes long, so that a full disk can strike within either.
func note(id int) string { return strings.Repeat(fmt.Sprint(id%10), 200) }

// TestNoChangeIsLost runs hawk day after day, with faults at random points. Whatever happens, it writes only true
// changes, and it moves its state on only if it has written them all.
func TestNoChangeIsLost(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("the faults need bash and signals")
	}
	for seed := range *watchedSites {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			m := &watchModel{
				T: t, random: rand.New(rand.NewPCG(uint64(seed), 0)), dir: t.TempDir(), useKnown: seed%2 == 1,
				site: map[int]int{}, stored: map[int]int{},
			}
			for day := range 30 {
				m.day(day)
			}
		})
	}
}

func (m *watchModel) day(day int) {
	for id := range sitePages * flatsPerPage {
		switch m.random.IntN(8) {
		case 0:
			delete(m.site, id)
		case 1, 2:
			m.site[id] = 1 + m.random.IntN(3)
		}
	}
	faults := []string{"", "", "", "lost page", "error", "full disk", "full disk", "kill", "terminate", "closed pipe"}
	fault := faults[m.random.IntN(len(faults))]
	kinds := []string{"new,changed,removed", "new,changed,removed", "new,changed", "removed"}[m.random.IntN(4)]
	complete := fault != "lost page" && fault != "error"
	want, next := m.expect(m.publish(fault), kinds, complete)

	before, _ := os.ReadFile(filepath.Join(m.dir, "state"))
	got := m.run(fault, kinds)
	after, _ := os.ReadFile(filepath.Join(m.dir, "state"))
	for line := range strings.Lines(got) {
		if i := slices.Index(want, line); i >= 0 {
			want = slices.Delete(want, i, i+1)
		} else if strings.HasSuffix(line, "\n") {
			m.Fatalf("day %d, fault %q, --changes %s: untrue: %s", day, fault, kinds, line)
		}
	}
	if fault != "" && complete && bytes.Equal(before, after) {
		return // The run was cut short, and the next must make up for it.
	}
	if len(want) > 0 {
		m.Fatalf("day %d, fault %q, --changes %s: lost: %s", day, fault, kinds, want)
	}
	m.stored = next
}

// publish writes the pages, and returns the flats that a run can get to.
func (m *watchModel) publish(fault string) (seen []int) {
	faulty := m.random.IntN(sitePages)
	for page := range sitePages {
		path := filepath.Join(m.dir, fmt.Sprint(page, ".html"))
		if page == faulty && fault == "lost page" {
			_ = os.Remove(path) // On the first day it is not there yet.
			continue
		}
		markup := "<ul>"
		reachable := true
		for id := page * flatsPerPage; id < (page+1)*flatsPerPage; id++ {
			if page == faulty && fault == "error" && id%flatsPerPage == 2 {
				markup += "<li id=-2 title=none>0"
				reachable = false
			}
			rent, listed := m.site[id]
			if listed {
				markup += fmt.Sprintf("<li id=%d title=%s>%d", id, note(id), rent)
			}
			if listed && reachable {
				seen = append(seen, id)
			}
		}
		m.must(os.WriteFile(path, []byte(markup), 0o666))
	}
	return seen
}

// expect returns the lines that a run should write, and what it should then remember.
func (m *watchModel) expect(seen []int, kinds string, complete bool) (lines []string, next map[int]int) {
	report := func(kind string, id, rent int, was string) {
		if strings.Contains(kinds, kind) {
			const format = `{"_change":%q,"id":%d,"rent":%d,"note":%q,"_was":%s}` + "\n"
			lines = append(lines, fmt.Sprintf(format, kind, id, rent, note(id), was))
		}
	}
	next = maps.Clone(m.stored)
	for _, id := range seen {
		old, known := m.stored[id]
		switch {
		case !known:
			report("new", id, m.site[id], "null")
		case m.useKnown && id%2 == 1:
			continue
		case old != m.site[id]:
			report("changed", id, m.site[id], fmt.Sprintf(`{"rent":%d}`, old))
		}
		next[id] = m.site[id]
	}
	for id, rent := range m.stored {
		if complete && strings.Contains(kinds, "removed") && !slices.Contains(seen, id) {
			report("removed", id, rent, "null")
			delete(next, id)
		}
	}
	return lines, next
}

// run returns what reached the output.
func (m *watchModel) run(fault, kinds string) string {
	program := fmt.Sprintf(flatsProgram, "0") // Its actions run on workers.
	if m.useKnown {
		program = fmt.Sprintf(flatsProgram, "id % 2 == 1 && known(id)")
	}
	script := `exec hawk --keep-going --accept --state state --key id --changes "$1" "$2" {0..3}.html`
	if fault == "full disk" {
		script = fmt.Sprintf("ulimit -f %d; %s", 1+m.random.IntN(8), script)
	}
	// What the output holds already decides whether it or the state fills the disk first.
	earlier := m.random.IntN(6000)
	out := filepath.Join(m.dir, "out")
	m.must(os.WriteFile(out, make([]byte, earlier), 0o666))
	if fault != "closed pipe" {
		script += " >>out"
	}

	cmd := exec.Command("bash", "-c", script, "bash", kinds, program)
	cmd.Dir = m.dir
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	reader, closedPipe, err := os.Pipe()
	m.must(err)
	m.must(reader.Close())
	defer closedPipe.Close()
	cmd.Stdout = closedPipe
	stderr, err := cmd.StderrPipe()
	m.must(err)
	m.must(cmd.Start())
	signal := map[string]os.Signal{"kill": syscall.SIGKILL, "terminate": syscall.SIGTERM}[fault]
	pages := 1 + m.random.IntN(sitePages)
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		pages--
		if pages == 0 && signal != nil {
			_ = cmd.Process.Signal(signal) // It may have ended.
		}
	}
	err = cmd.Wait()
	if fault == "" {
		m.must(err)
	}
	text, err := os.ReadFile(out)
	m.must(err)
	return string(text[earlier:])
}

func (m *watchModel) must(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}
