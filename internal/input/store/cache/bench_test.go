package cache

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// samplePage returns 100 KB of markup that compresses to about a fifth, as real pages do.
func samplePage() []byte {
	random := rand.New(rand.NewPCG(1, 1))
	var page []byte
	for len(page) < 100_000 {
		const item = `<li class="item"><a href="/items/%x">Item %d</a></li>`
		page = fmt.Appendf(page, item, random.Uint32(), random.Uint32())
	}
	return page
}

// BenchmarkOpen opens a cache of 100,000 pages, which takes over 2 GB of disk.
func BenchmarkOpen(b *testing.B) {
	const pages = 100_000
	name := filepath.Join(b.TempDir(), "c.warc.gz")
	s := open(b, name, Options{})
	start := s.size
	must(b, put(s, pageKey(0), head(200), samplePage()))
	member, err := s.peek(start, int(s.size-start))
	must(b, err)
	must(b, s.Close())

	// To save compressing each page, the others are copies of the first under labels of their own.
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	must(b, err)
	for n := 1; n < pages; n++ {
		copy(member, label{length: int64(len(member)), hash: s.hash(pageKey(n))}.encode())
		_, err := file.Write(member)
		must(b, err)
	}
	must(b, file.Close())

	before := liveHeap()
	for b.Loop() {
		s, err = Open(name, Options{})
		must(b, err)
		must(b, s.Close())
	}
	b.ReportMetric((liveHeap()-before)/pages, "B/page-held")
	b.ReportMetric(float64(len(member)), "B/page-stored")
	if _, ok := s.index.next(s.hash(pageKey(pages - 1))); !ok {
		b.Error("the last page is missing")
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func BenchmarkPutAndGet(b *testing.B) {
	s := open(b, filepath.Join(b.TempDir(), "c.warc.gz"), Options{})
	page := samplePage()
	b.SetBytes(int64(len(page)))
	for b.Loop() {
		must(b, put(s, pageKey(0), head(200), page))
		body(b, s, pageKey(0))
	}
}
