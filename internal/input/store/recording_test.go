package store

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"hawk/internal/input/warc"
)

func TestCloseReportsAWriteError(t *testing.T) {
	name := filepath.Join(t.TempDir(), "r.warc")
	r, err := NewRecording(name, RecordOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r.file.Close()
	rec := &Record{Body: io.NewSectionReader(strings.NewReader("a"), 0, 1)}
	rec.Response = warc.Response{Status: 200}
	r.Write(rec, Mark{})
	if err, want := r.Close(), "--record "+name+": file already closed"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
