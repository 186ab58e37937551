package warc

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net/http"

	"hawk/internal/input/unpack"
)

// maxOverrun is how far back the search for records goes when a length turns out to have been wrong.
// An archive with a gzip member to each record needs no such search, since a record ends with its member.
const maxOverrun = 4 << 20

// A RecoveringReader is a Reader of a WARC or ARC file, compressed or not, that can go on after an error.
type RecoveringReader struct {
	*Reader
	content *unpack.Reader
	history *unpack.History

	place     Place
	found     http.Header // the record that Recover found, until Next gives it
	whole     int         // how many records were read to their end
	perMember bool        // each record so far has started a gzip member
}

// A Place is where a record starts.
type Place struct {
	Offset int64
	InFile bool // Offset counts bytes of the file as stored, and not after decompression
}

// A Loss is what an error has cost.
type Loss int

const (
	// LostRecord means that only the record at fault was lost, or a run of damaged gzip members.
	LostRecord Loss = iota
	// LostStretch means that reading can go on, but that good records may have been passed over.
	LostStretch
	// LostRest means that the archive could not be read to its end.
	LostRest
)

// NewRecoveringReader returns a reader of the archive in content.
func NewRecoveringReader(content *unpack.Reader) *RecoveringReader {
	arc := isARC(content.Peek(MagicSize))
	r := &RecoveringReader{content: content, history: unpack.NewHistory(content, maxOverrun), perMember: true}
	r.Reader = NewReader(r.history)
	r.arc = arc
	r.startsMember = content.StartsMember
	return r
}

// Place is where the current record starts, or the one that could not be read.
func (r *RecoveringReader) Place() Place { return r.place }

// Next is as for a Reader.
func (r *RecoveringReader) Next() (http.Header, error) {
	if fields := r.found; fields != nil {
		r.found = nil
		return fields, nil
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	fields, err := r.Reader.Next()
	r.notePlace()
	r.history.Forget(r.offset)
	if err == nil && !r.content.StartsMember(r.offset) {
		r.perMember = false
	}
	return fields, err
}

// Finish is as for a Reader. A record that has a gzip member to itself must also pass that member's checksum.
func (r *RecoveringReader) Finish() error {
	open := r.open
	if err := r.Reader.Finish(); err != nil || !open {
		return err
	}
	if r.content.StartsMember(r.offset) && r.content.Unchecked() {
		r.err = r.finishMember()
	}
	if r.err == nil {
		r.whole++
	}
	return r.err
}

// finishMember reads on to the end of the record's member, or to another record in it. Damaged data can inflate to
// something that ends as a record does, and this shows it up.
func (r *RecoveringReader) finishMember() error {
	err := r.skipLineEnds()
	switch {
	case !r.content.StartsMember(r.offset), err == io.EOF, errors.Is(err, unpack.ErrCutOff):
		return nil // Any fault lies after the record.
	case err == nil && !r.atRecord():
		return errWrongLength
	}
	return err
}

func (r *RecoveringReader) notePlace() {
	r.place.Offset, r.place.InFile = r.content.FileOffset(r.offset)
}

// Recover looks for the first record after the one that gave an error. Next then gives that record, or io.EOF.
func (r *RecoveringReader) Recover() Loss {
	perMember := r.perMember && r.whole > 0
	loss := LostRecord
	switch {
	case r.content.Damage() != nil:
		if !r.perMember {
			loss = LostStretch // The damaged member held other records too.
		}
		r.skipMember()
	case !perMember:
		// The length may have been too long, so the search starts inside the record.
		r.restartAt(r.history.Rewind(r.offset + 1))
		if r.Position() > r.offset+1 {
			loss = LostStretch
		}
		_, _ = r.src.ReadSlice('\n') // The rest of its first line is no record. Any error comes again.
	}
	for {
		err := r.findRecord()
		switch {
		case err == nil:
			return loss
		case r.content.Damage() != nil:
			if !r.perMember {
				loss = LostStretch
			}
			r.skipMember()
			continue
		}
		r.err = io.EOF
		if perMember && r.content.EndedWithMember() {
			return LostRecord
		}
		return LostRest
	}
}

// skipMember drops what is left of a damaged gzip member.
func (r *RecoveringReader) skipMember() {
	offset := r.history.Resume()
	r.content.SkipDamage(offset)
	r.restartAt(offset)
}

// restartAt drops what is buffered, because the source has moved to offset.
func (r *RecoveringReader) restartAt(offset int64) {
	r.counted.n = offset
	r.src.Reset(&r.counted)
}

// findRecord reads lines until one starts a record, and makes that record the current one.
func (r *RecoveringReader) findRecord() error {
	for {
		line, err := r.src.ReadSlice('\n')
		if err == bufio.ErrBufferFull {
			continue
		}
		if err != nil {
			return err
		}
		if !r.arc {
			// A record that is cut off can leave the next one in the middle of a line.
			line = line[max(0, bytes.LastIndex(line, []byte("WARC/"))):]
			if !isVersion(line) || len(line) > len("WARC/0.18\r\n") {
				continue
			}
		}
		r.offset = r.Position() - int64(len(line))
		fields, err := r.readHeadAfter(string(line))
		if err == nil && fields.Get("WARC-Type") != "" {
			r.notePlace()
			r.found = fields
			r.open = true
			r.err = nil
			return nil
		}
	}
}
