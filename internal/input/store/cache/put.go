package cache

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"sync"

	"github.com/klauspost/compress/gzip"

	"hawk/internal/input/warc"
)

// Put stores the answer to a request, in flat memory. The body has its content encoding still on, and is not in chunks.
// The record is in the file when Put returns. After an error, the file is as it was.
func (s *Store) Put(k Key, h Head, body *io.SectionReader) error {
	err := withoutPath(s.put(k, h, body))
	if err != nil && s.noteFailedPut(err) {
		// A crawl may go on for hours, and its user should not learn only then that it cannot be resumed.
		s.options.Warn(err.Error() + "; the run goes on, but not all its answers are kept")
	}
	return err
}

// noteFailedPut reports whether err is the first failure of a store that is open.
func (s *Store) noteFailedPut(err error) bool {
	s.appending.Lock()
	defer s.appending.Unlock()
	if s.putErr != nil || s.fault == fs.ErrClosed {
		return false
	}
	s.putErr = err
	return true
}

func (s *Store) put(k Key, h Head, body *io.SectionReader) error {
	if h.Chunked() {
		h.Header = h.Header.Clone()
		h.Header.Del("Transfer-Encoding")
	}
	const truncated = "WARC-Truncated"
	fields := slices.Concat(k.Fields(), h.Fields)
	if h.Field(truncated) != "" {
		k.Partial = true
	} else if k.Partial {
		fields = append(fields, warc.Field{Name: truncated, Value: "length"})
	}
	record, err := warc.NewResponse(h.Date, k.URL, h.Response, body, fields...)
	if err != nil {
		return err
	}
	hash := noHash
	if Reusable(h.Status) {
		hash = s.hash(k)
	}
	return s.append(record, hash)
}

// append adds a record to the file and to the index. It compresses before it takes the lock.
func (s *Store) append(record warc.Record, hash keyHash) error {
	var stored io.WriterTo = record
	if s.compressed {
		m := &member{spool: spool{folder: s.folder}, hash: hash}
		defer m.close()
		if err := m.compress(record); err != nil {
			return err
		}
		stored = m
	}

	s.appending.Lock()
	defer s.appending.Unlock()
	if s.fault != nil {
		return s.fault
	}
	n, err := stored.WriteTo(io.NewOffsetWriter(s.file, s.size))
	if err != nil {
		if undo := s.file.Truncate(s.size); undo != nil {
			// The next Open removes the part that was written, as long as nothing follows it.
			s.fault = fmt.Errorf("an earlier write failed: %w", withoutPath(err))
		}
		return err
	}
	s.index.add(hash, extent{s.size, n})
	s.size += n
	return nil
}

// A member is a compressed record that waits for its turn to be appended.
type member struct {
	spool
	hash keyHash
}

// bareHeaderSize is the size of a gzip header with no optional parts.
const bareHeaderSize = 10

var compressors sync.Pool

func (m *member) compress(record warc.Record) error {
	out := bufio.NewWriter(&m.spool)
	compressor, ok := compressors.Get().(*gzip.Writer)
	if !ok {
		compressor = gzip.NewWriter(nil)
	}
	defer compressors.Put(compressor)
	compressor.Reset(out)
	if _, err := record.WriteTo(compressor); err != nil {
		return err
	}
	if err := compressor.Close(); err != nil {
		return err
	}
	return out.Flush()
}

// WriteTo writes the member with a label in place of its header, now that its length is known.
func (m *member) WriteTo(w io.Writer) (int64, error) {
	bare, err := m.content()
	if err != nil {
		return 0, err
	}
	rest := io.NewSectionReader(bare, bareHeaderSize, bare.Size()-bareHeaderSize)
	l := label{length: int64(labelSize) + rest.Size(), hash: m.hash}
	return io.Copy(w, io.MultiReader(bytes.NewReader(l.encode()), rest))
}
