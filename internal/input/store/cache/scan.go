package cache

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

const plainMagic = "WARC/1."

var errNoRecord = errors.New("no record starts here")

// A scanner goes through the file once, to index it.
type scanner struct {
	*Store
	reader *recordReader
	magic  string // what each record starts with

	// Other programs keep the method in a request record, before or after the response. So their responses are indexed
	// last, and only those of the URLs that were asked for with nothing but GET.
	entries []entry
	notGET  map[keyHash]bool
}

// An entry is what the scanner learns of one record.
type entry struct {
	offset, end int64
	hash        keyHash
	assumedGET  bool
	fetched     bool // the record has the FetchField
	input       bool // a recording gives it as a document
}

// scan indexes the file, and removes a record that is cut off at its end.
func (s *Store) scan() error {
	if err := s.checkFormat(); err != nil {
		return err
	}
	sc := scanner{Store: s, reader: s.newRecordReader(), magic: plainMagic, notGET: map[keyHash]bool{}}
	defer sc.reader.release()
	if s.compressed {
		sc.magic = gzipMagic
	}
	for offset := int64(0); offset < s.size; {
		e, err := sc.skim(offset)
		if err == nil {
			sc.entries = append(sc.entries, e)
			offset = e.end
			continue
		}
		offset, err = sc.stepOver(offset, err)
		if err != nil {
			return err
		}
	}
	sc.fillIndex()
	return nil
}

func (sc *scanner) fillIndex() {
	onlyFetched := sc.options.Replay && slices.ContainsFunc(sc.entries, func(e entry) bool { return e.fetched })
	for _, e := range sc.entries {
		if e.assumedGET && sc.notGET[e.hash] || onlyFetched && !e.fetched {
			continue
		}
		at := extent{offset: e.offset}
		if !e.assumedGET && !e.fetched && !e.input {
			at.size = e.end - e.offset
		}
		sc.index.add(e.hash, at)
	}
}

// checkFormat finds out whether the file is compressed, and refuses one that is no archive.
func (s *Store) checkFormat() error {
	head, err := s.peek(0, labelSize)
	if err != nil {
		return err
	}
	s.compressed = startsLike(head, gzipMagic)
	if startsLike(head, labelStart) || startsLike(head, plainMagic) {
		return nil
	}
	content := unpack.NewReader(io.NewSectionReader(s.records, 0, s.size))
	defer content.Close()
	start := content.Peek(warc.MagicSize)
	switch {
	case !warc.IsArchive(start):
		return errNotArchive
	case !startsLike(start, plainMagic):
		return errors.New("an archive older than WARC 1.0 cannot be a cache")
	case !s.compressed:
		return errOneStream
	}
	return nil
}

// peek returns the n bytes at offset, or fewer at the file's end.
func (s *Store) peek(offset int64, n int) ([]byte, error) {
	b := make([]byte, n)
	n, err := s.records.ReadAt(b, offset)
	if err == io.EOF {
		err = nil
	}
	return b[:n], err
}

// skim reads no more of a record than it takes to index it.
func (sc *scanner) skim(offset int64) (entry, error) {
	head, err := sc.peek(offset, labelSize)
	if err != nil {
		return entry{}, err
	}
	if !startsLike(head, sc.magic) {
		return entry{}, errNoRecord
	}
	if l, ok := decodeLabel(head); ok && l.length <= sc.size-offset {
		return entry{offset: offset, end: offset + l.length, hash: l.hash}, nil
	}
	r := sc.reader
	if err := r.open(sc.records, offset); err != nil {
		return entry{}, err
	}
	e := entry{offset: offset, assumedGET: !r.namesMethod(), fetched: r.fields.Get(FetchField) == "yes"}
	e.input = r.fields.Get("Hawk-Page") == "yes"
	if _, ok := r.response(); ok {
		e.hash = sc.hash(keyOf(r.fields))
	} else if warc.HasType(r.fields, "request") {
		const get = http.MethodGet + " "
		if start, _ := r.block.Peek(len(get)); string(start) != get {
			sc.notGET[sc.hash(keyOf(r.fields))] = true
		}
	}
	e.end, err = sc.skipRest()
	return e, err
}

// skipRest returns the offset after the current record. It jumps over a plain block that ends as the standard says.
func (sc *scanner) skipRest() (int64, error) {
	r := sc.reader
	if sc.compressed {
		return r.finish()
	}
	if r.warc.Left() > sc.size {
		return 0, warc.ErrCutOff
	}
	end := r.offset + r.warc.Position() + r.warc.Left()
	after, err := sc.peek(end, len(warc.RecordEnd))
	switch {
	case err != nil:
		return 0, err
	case string(after) == warc.RecordEnd:
		return end + int64(len(after)), nil
	case startsLike(after, warc.RecordEnd) && r.namesMethod():
		return 0, warc.ErrCutOff
	}
	return r.finish()
}

// verify reads the whole record at offset.
func (sc *scanner) verify(offset int64) error {
	if err := sc.reader.open(sc.records, offset); err != nil {
		return err
	}
	_, err := sc.reader.finish()
	return err
}

// stepOver deals with the fault of the record at offset, and returns where to go on.
func (sc *scanner) stepOver(offset int64, fault error) (int64, error) {
	if fault == errOneStream || isFileError(fault) {
		return 0, fault
	}
	cut := errors.Is(fault, io.ErrUnexpectedEOF) || errors.Is(fault, warc.ErrCutOff) || fault == io.EOF

	// If bytes are missing from the record before, its length has led to the wrong place.
	if last := len(sc.entries) - 1; !cut && last >= 0 && sc.entries[last].end == offset {
		if previous := sc.entries[last].offset; sc.verify(previous) != nil {
			sc.entries = sc.entries[:last]
			offset = previous
		}
	}

	// Damage can make a record seem to run to the file's end, over good ones. A label that agrees rules that out, and
	// then whatever looks like a record is a part of its body.
	head, err := sc.peek(offset, labelSize)
	if err != nil {
		return 0, err
	}
	next := sc.size
	if l, ok := decodeLabel(head); !cut || !ok || l.length <= sc.size-offset {
		next, err = sc.findRecord(offset + 1)
		if err != nil {
			return 0, err
		}
	}
	if cut && next == sc.size {
		return offset, sc.removeTail(offset)
	}
	skipped, err := sc.peek(offset, int(min(next-offset, maxPadding)))
	switch {
	case err != nil:
		return 0, err
	case !isPadding(skipped):
		sc.options.Warn(fmt.Sprintf("%d bytes at offset %d are damaged, and are not used", next-offset, offset))
	case sc.compressed && offset+int64(len(skipped)) == sc.size:
		// A power cut can leave zeros at the end. gzip would read nothing that was added after them.
		return offset, sc.removeTail(offset)
	}
	if next == sc.size {
		err = sc.sealTail()
		next = sc.size
	}
	return next, err
}

// sealTail ends a plain file's damaged tail with an empty line. If the tail were the start of a head, it would
// otherwise take the next record's fields and block for its own.
func (s *Store) sealTail() error {
	if s.compressed || s.options.ReadOnly {
		return nil
	}
	last, err := s.peek(max(0, s.size-int64(len(warc.RecordEnd))), len(warc.RecordEnd))
	if err != nil || string(last) == warc.RecordEnd {
		return err
	}
	n, err := s.file.WriteAt([]byte(warc.RecordEnd), s.size)
	s.size += int64(n)
	return err
}

// maxPadding is how much of a gap between records is looked at, to tell padding from damage.
const maxPadding = 64 << 10

func isPadding(b []byte) bool { return len(bytes.Trim(b, "\x00\r\n")) == 0 }

// findRecord returns the offset of the first whole record from offset on, or else the file's size.
func (sc *scanner) findRecord(offset int64) (int64, error) {
	const window = 64 << 10
	for ; offset < sc.size; offset += window {
		chunk, err := sc.peek(offset, window+len(sc.magic)-1)
		if err != nil {
			return 0, err
		}
		for at := 0; ; at++ {
			i := bytes.Index(chunk[at:], []byte(sc.magic))
			if i < 0 {
				break
			}
			at += i
			if err := sc.verify(offset + int64(at)); err == nil || err == errOneStream || isFileError(err) {
				return offset + int64(at), err
			}
		}
	}
	return sc.size, nil
}

// removeTail ends the cache at offset.
func (s *Store) removeTail(offset int64) error {
	s.size = offset
	if s.options.ReadOnly {
		return nil
	}
	if err := s.file.Truncate(offset); err != nil {
		return err
	}
	s.options.Warn(fmt.Sprintf("the last record, at offset %d, was cut off and has been removed", offset))
	return nil
}
