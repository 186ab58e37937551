package input

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"hawk/internal/page"
)

type textStream = Stream[string, string]

func open(t *testing.T, ctx context.Context, o Options, prepare func(*page.Document) string) *textStream {
	t.Helper()
	session, err := NewSession(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	stream := NewStream[string, string](session, prepare, nil)
	t.Cleanup(func() {
		stream.Close()
		session.Close()
	})
	return stream
}

func TestOrderDoesNotDependOnJobs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	files := map[string]string{}
	var want []string
	for i := range minWindow + 30 {
		name := fmt.Sprintf("d/%03d.html", i)
		content := fmt.Sprint(i) + strings.Repeat(" ", 1<<random.IntN(15))
		if i == 50 {
			content += strings.Repeat(" ", budget)
		}
		files[name] = content
		if i%5 == 0 {
			files[name] = gzipped(content)
		}
		want = append(want, fmt.Sprint(name, " ", i))
	}
	inFolder(t, files)
	for _, jobs := range []int{1, 2, 1 << 30} {
		expect(t, run(t, Options{Names: []string{"d"}, Jobs: jobs}), want...)
	}
}

func TestReadAheadIsBounded(t *testing.T) {
	for _, c := range []struct {
		name             string
		size, jobs, want int64
		metered          bool
	}{
		{"by count", 1, 4, minWindow, false},
		{"by the jobs' shares", sharePerJob / 8, 2, 16, false},
		{"by bytes", budget / 10, 4, 10, false},
		{"by bytes found on the way", budget / 10, 4, 10, true},
		{"two big pages at once", 2 * budget, 4, 2, false},
		{"huge pages alone", pairBudget * 2 / 3, 4, 1, false},
		{"one job, one big page", 2 * budget, 1, 1, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			a := newReadAhead[int](t.Context(), int(c.jobs))
			var mu sync.Mutex
			var read int64
			estimate := c.size
			if c.metered {
				estimate = 0
			}
			go func() {
				defer a.finish()
				// The tasks read in order. The two oldest are never held back, so coming late they would add to a
				// full budget.
				turn := make(chan struct{})
				close(turn)
				for i := 0; i < 1000 && a.ctx.Err() == nil; i++ {
					mine := turn
					next := make(chan struct{})
					turn = next
					a.submit(estimate, func(m meter) int {
						<-mine
						defer close(next)
						m.reader(blanks{}).Read(make([]byte, c.size))
						mu.Lock()
						defer mu.Unlock()
						read++
						return i
					})
				}
			}()
			synctest.Wait()
			mu.Lock()
			defer mu.Unlock()
			if read != c.want {
				t.Errorf("%s: %d were read ahead, want %d", c.name, read, c.want)
			}
		})
	}
}

func TestFewTasksWaitForAWorker(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newReadAhead[int](t.Context(), 1)
		go func() {
			defer a.finish()
			for range minWindow {
				a.submit(0, func(meter) int { <-t.Context().Done(); return 0 })
			}
		}()
		synctest.Wait()
		if got, want := a.held(), maxUnbegun+2; got != want { // with the worker's and the feeder's
			t.Errorf("%d tasks may hold a file, want %d", got, want)
		}
	})
}

type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return len(p), nil }

func TestRecordsOfOneArchiveArePreparedTogether(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	synctest.Test(t, func(t *testing.T) {
		o := piped(strings.Repeat(pageRecord("http://a.test/", "x"), 2))
		var all sync.WaitGroup
		all.Add(2)
		stream := open(t, t.Context(), o, func(*page.Document) string {
			all.Done()
			all.Wait() // a deadlock, and so a failure, unless both are here
			return "met"
		})
		if item, _ := stream.Next(); item.Prepared != "met" {
			t.Errorf("got %+v", item)
		}
	})
}

func TestPanicFailsOneInput(t *testing.T) {
	inFolder(t, map[string]string{"a": "bad", "b": "good"})
	stream := open(t, t.Context(), names("a", "b"), func(doc *page.Document) string {
		if doc.Text() == "bad" {
			panic("a library's fault")
		}
		return doc.Text()
	})
	first, _ := stream.Next()
	second, _ := stream.Next()
	expect(t, []string{fmt.Sprint(first.Err), second.Prepared}, "a: internal error: a library's fault", "good")
	if got, want := stream.Progress(), (Progress{Documents: 1, Failed: 1}); got != want {
		t.Errorf("progress is %+v, want %+v", got, want)
	}
}

// The pipe stays silent until the item before has come out and Idle was called, and is never closed before the stream.
func TestPipesStream(t *testing.T) {
	inFolder(t, map[string]string{"a": "x"})
	for _, c := range []struct{ filesFrom, piece string }{
		{"-", "a\r\n"}, {"", pageRecord("http://a.test/", "x")},
		{"", gzipped(pageRecord("http://a.test/", "x"))}, {"", zstded(pageRecord("http://a.test/", "x"))},
	} {
		stdin, pipe := io.Pipe()
		defer pipe.Close()
		ctx, interrupt := context.WithCancel(t.Context())
		var got []string
		sent := 0
		idle := func() {
			if len(got) == 2 {
				interrupt()
			} else if sent == len(got) {
				sent++
				io.WriteString(pipe, c.piece)
			}
		}
		o := Options{FilesFrom: c.filesFrom, Stdin: stdin, Idle: idle}
		if c.filesFrom == "" {
			o.Names = []string{stdinName}
		}
		stream := open(t, ctx, o, textOf)
		for item, ok := stream.Next(); ok; item, ok = stream.Next() {
			got = append(got, item.Prepared)
		}
		interrupt()
		expect(t, got, "x", "x")
	}
}

func TestPageWarningsAreNamed(t *testing.T) {
	inFolder(t, map[string]string{"old": "caf\xe9"})
	got := run(t, names("old"))
	if len(got) != 2 || !strings.HasPrefix(got[0], "warning: old: ") || got[1] != "old café" {
		t.Errorf("got %q", got)
	}
}

func TestValidate(t *testing.T) {
	for want, o := range map[string]Options{
		"--jobs": {Jobs: -1}, "--delay": {Delay: -1}, "--files-from": {Names: []string{"-"}, FilesFrom: "-"},
		"--record": {Record: "-"},
		"-H":       {Headers: []string{"x"}}, "--allow-host": {AllowHosts: []string{"a/b"}},
		"--encoding": {Page: page.Options{Encoding: "x"}},
	} {
		if err := o.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that names %s", err, want)
		}
	}
}
