package unpack

import (
	"errors"
	"fmt"
	"io"
)

// ErrCutOff is wrapped by the error for compressed data that ends early.
var ErrCutOff = errors.New("cut off")

// A countingReader stands under a decompressor, and notes how far the source was read and whether it failed.
type countingReader struct {
	r   io.Reader
	n   int64
	err error
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	if err != nil && err != io.EOF {
		c.err = err
	}
	return n, err
}

// explain turns a decompressor's error into one for the user. If the source failed, it returns that error instead.
func (c *countingReader) explain(format string, err error) error {
	switch {
	case c.err != nil:
		return c.err
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is %w", format, ErrCutOff)
	}
	return fmt.Errorf("the %s data is damaged (%w)", format, err)
}

// An explainingReader explains the errors of a decompressor.
type explainingReader struct {
	decoder io.Reader
	stored  *countingReader
	format  string
}

func (e explainingReader) Read(p []byte) (int, error) {
	n, err := e.decoder.Read(p)
	if err != nil && err != io.EOF {
		err = e.stored.explain(e.format, err)
	}
	return n, err
}
