//go:build linux || darwin

package cache

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"syscall"
	"testing"
)

// A limit on the size of files stands in for a full disk. It is far above what the test binary's own log needs.
func TestFullDiskLeavesTheFileWhole(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		warnings := 0
		s := open(t, name, Options{Warn: func(string) { warnings++ }})
		must(t, put(s, pageKey(1), head(200), []byte("one")))
		before := readFile(t, name)

		var usual syscall.Rlimit
		must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
		defer syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)
		for _, size := range []int{2 << 20, maxInMemory + 1} {
			noise := make([]byte, size)
			rand.NewChaCha8([32]byte{}).Read(noise)
			if err := put(s, pageKey(2), head(200), noise); !errors.Is(err, syscall.EFBIG) {
				t.Errorf("%d bytes: got %v", size, err)
			}
			if !bytes.Equal(readFile(t, name), before) {
				t.Errorf("%d bytes: the file has changed", size)
			}
		}
		if warnings != 1 {
			t.Errorf("got %d warnings, want 1", warnings)
		}
		expectBody(t, s, pageKey(2), miss)
		must(t, put(s, pageKey(3), head(200), []byte("three")))
		expectBody(t, s, pageKey(3), "three")
		if err := s.Close(); !errors.Is(err, syscall.EFBIG) {
			t.Errorf("Close gave %v", err)
		}
	})
}
