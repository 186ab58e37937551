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

// blame words a decompressor's error, unless the source was at fault.
func (c *countingReader) blame(format string, err error) error {
	switch {
	case c.err != nil:
		return c.err
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is %w", format, ErrCutOff)
	}
	return fmt.Errorf("the %s data is damaged (%w)", format, err)
}

// A blamingReader words the errors of a decompressor.
type blamingReader struct {
	decoder io.Reader
	stored  *countingReader
	format  string
}

func (b blamingReader) Read(p []byte) (int, error) {
	n, err := b.decoder.Read(p)
	if err != nil && err != io.EOF {
		err = b.stored.blame(b.format, err)
	}
	return n, err
}
