package cache

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"hawk/internal/input/warc"
)

// maxChunked bounds a body that another program stored in chunks, since those are joined in memory.
const maxChunked = 256 << 20

// A Head is all of an answer but its body.
type Head struct {
	warc.Response
	Date time.Time
	// Fields are further fields of the record. Get gives back WARC-IP-Address, and those that start with "Hawk-".
	Fields []warc.Field
}

// Field returns the value of one of Fields, or "".
func (h Head) Field(name string) string {
	for _, f := range h.Fields {
		if strings.EqualFold(f.Name, name) {
			return f.Value
		}
	}
	return ""
}

// An Answer is a stored response.
type Answer struct {
	Head
	Size int64
	Body io.ReadCloser // with its content encoding still on, and not in chunks
}

// Get returns the latest answer to a request that is whole and reusable, or nil. The caller closes its Body.
func (s *Store) Get(k Key) (*Answer, error) {
	hash := s.hash(k)
	for {
		offset, ok := s.index.next(hash)
		if !ok {
			return nil, nil
		}
		answer, err := s.read(offset, hash)
		if err == nil || isFileError(err) {
			return answer, withoutPath(err)
		}
		s.index.drop(hash, offset)
		s.options.Warn(fmt.Sprintf("the record of %s at offset %d is damaged, and is not used", k.URL, offset))
	}
}

// read checks the record at offset to its end. A small body is kept on the way, and a large one is read a second time.
func (s *Store) read(offset int64, hash keyHash) (*Answer, error) {
	r := s.newRecordReader()
	defer r.release()
	response, err := s.openResponse(r, offset)
	if err != nil {
		return nil, err
	}
	if s.hash(keyOf(r.fields)) != hash {
		return nil, errors.New("it answers another request")
	}
	answer := &Answer{Head: Head{response, warc.Date(r.fields), extraFields(r.fields)}, Size: r.left()}
	if answer.Size > maxInMemory && !response.Chunked() {
		if _, err := r.finish(); err != nil {
			return nil, err
		}
		again := s.newRecordReader()
		if _, err := s.openResponse(again, offset); err != nil {
			return nil, err
		}
		answer.Body = io.NopCloser(again.block)
		return answer, nil
	}

	body := make([]byte, answer.Size)
	if _, err := io.ReadFull(r.block, body); err != nil {
		return nil, err
	}
	if _, err := r.finish(); err != nil {
		return nil, err
	}
	if response.Chunked() {
		body, err = response.Body(body)
		if err != nil {
			return nil, err
		}
		answer.Header.Del("Transfer-Encoding")
	}
	answer.Size = int64(len(body))
	answer.Body = io.NopCloser(bytes.NewReader(body))
	return answer, nil
}

// openResponse leaves r at the body of the response at offset.
func (s *Store) openResponse(r *recordReader, offset int64) (warc.Response, error) {
	if err := r.open(s.records, offset); err != nil {
		return warc.Response{}, err
	}
	response, ok := r.response()
	if !ok {
		return warc.Response{}, errors.New("it holds no answer")
	}
	return response, nil
}

func extraFields(fields http.Header) []warc.Field {
	var extra []warc.Field
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if strings.HasPrefix(name, "Hawk-") || strings.EqualFold(name, "WARC-IP-Address") {
			extra = append(extra, warc.Field{Name: name, Value: fields.Get(name)})
		}
	}
	return extra
}
