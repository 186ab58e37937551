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

	"hawk/internal/input/ahead"
	"hawk/internal/page"
)

type textStream = Stream[string, string]

func open(t *testing.T, ctx context.Context, o Options, prepare func(*page.Document) string) *textStream {
	t.Helper()
	session, err := NewSession(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	stream := NewStream[string, string](session, prepare, always)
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
	for i := range 160 {
		name := fmt.Sprintf("d/%03d.html", i)
		content := fmt.Sprint(i) + strings.Repeat(" ", 1<<random.IntN(15))
		if i == 50 {
			content += strings.Repeat(" ", ahead.Budget)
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
			o.Names = []string{"-"}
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
