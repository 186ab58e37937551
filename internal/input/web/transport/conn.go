package transport

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// firstRequestWait is how long an answer that comes before a connection's first request is kept for that request.
const firstRequestWait = time.Second

// An exchange is one request and its answer, as RoundTrip and a conn share them.
type exchange struct {
	method string
	header atomic.Pointer[http.Header] // The conn sets it before net/http sees the answer.
}

// A conn is an HTTP/1 connection from which only well-formed answers are read.
//
// Read follows the framing of each answer. It makes up the head and the lines between chunks, and passes the bytes of
// the body through. If those end early, net/http sees that as it would on the bare connection.
type conn struct {
	net.Conn

	assigned atomic.Pointer[exchange] // the request that is about to be written
	asked    atomic.Pointer[exchange] // the request that has been written, until its answer starts
	used     chan struct{}            // It is closed by the first write.
	markUsed func()

	// Only Read uses the rest.
	in        *bufio.Reader
	madeUp    []byte // what to deliver first
	remaining int64  // how many of the server's bytes to deliver after that, or untilClose
	chunked   bool   // Another chunk follows those.
	inChunk   bool   // A line end comes before that chunk.
}

func newConn(raw net.Conn) *conn {
	c := &conn{Conn: raw, in: bufio.NewReader(raw), used: make(chan struct{})}
	c.markUsed = sync.OnceFunc(func() { close(c.used) })
	return c
}

func (c *conn) Write(p []byte) (int, error) {
	if x := c.assigned.Swap(nil); x != nil {
		c.asked.Store(x)
		c.markUsed()
	}
	return c.Conn.Write(p)
}

func (c *conn) Read(p []byte) (n int, err error) {
	if len(c.madeUp) == 0 && c.remaining == 0 {
		if c.chunked {
			err = c.startChunk()
		} else {
			err = c.startAnswer()
		}
		if err != nil {
			return 0, err
		}
	}
	switch {
	case len(c.madeUp) > 0:
		n = copy(p, c.madeUp)
		c.madeUp = c.madeUp[n:]
	case c.remaining == untilClose:
		return c.in.Read(p)
	default:
		n, err = c.in.Read(p[:min(int64(len(p)), c.remaining)])
		c.remaining -= int64(n)
	}
	if ended := len(c.madeUp) == 0 && c.remaining == 0 && !c.chunked; ended && c.in.Buffered() > 0 {
		// What follows the answer must not pass for the next one. net/http will find that it cannot write, and redial.
		c.in.Discard(c.in.Buffered())
		c.Close()
	}
	return n, err
}

// startAnswer waits for an answer, and prepares its head for net/http.
func (c *conn) startAnswer() error {
	if _, err := c.in.Peek(1); err != nil {
		return err
	}
	select {
	case <-c.used:
	case <-time.After(firstRequestWait):
	}
	x := c.asked.Swap(nil)
	if x == nil {
		return io.EOF // Nothing was asked, so the connection is of no more use.
	}
	h, err := readFinalHead(c.in)
	if err != nil {
		return err
	}
	f, err := h.framing(x.method, c.in)
	if err != nil {
		return err
	}
	f.correct(h.fields)
	x.header.Store(&h.fields)

	c.madeUp = fmt.Appendf(nil, "HTTP/1.1 %d %s\r\n", h.status, http.StatusText(h.status))
	if !h.keepsAlive() {
		c.madeUp = append(c.madeUp, "Connection: close\r\n"...)
	}
	if f.chunked {
		c.madeUp = append(c.madeUp, "Transfer-Encoding: chunked\r\n"...)
	} else if f.length != untilClose {
		c.madeUp = fmt.Appendf(c.madeUp, "Content-Length: %d\r\n", f.length)
	}
	c.madeUp = append(c.madeUp, "\r\n"...)
	c.chunked = f.chunked
	c.inChunk = false
	if !f.chunked && !f.bodiless {
		c.remaining = f.length
	}
	return nil
}

// startChunk reads up to the data of the next chunk or, after the last one, to the end of the answer.
func (c *conn) startChunk() error {
	lines := newLineReader(c.in)
	if c.inChunk {
		if err := readChunkEnd(lines); err != nil {
			return err
		}
	}
	size, err := readChunkSize(lines)
	if err != nil {
		return err
	}
	if c.inChunk {
		c.madeUp = append(c.madeUp, "\r\n"...)
	}
	c.madeUp = fmt.Appendf(c.madeUp, "%x\r\n", size)
	c.remaining = size
	c.inChunk = true
	if size == 0 {
		c.madeUp = append(c.madeUp, "\r\n"...)
		c.chunked = false
		if _, err := readFields(lines); err != nil { // The body is whole, whatever became of the trailer.
			c.Close()
		}
	}
	return nil
}

func readChunkEnd(lines *lineReader) error {
	line, err := lines.next()
	if trimBlanks(line) != "" && err == nil {
		return MalformedError{"a chunk is longer than its size says"}
	}
	return err
}

// readChunkSize reads a hexadecimal number on a line of its own, and ignores any extension after it.
func readChunkSize(lines *lineReader) (int64, error) {
	line, err := lines.next()
	if err != nil {
		return 0, err
	}
	digits := trimBlanks(line)
	if end := strings.IndexAny(digits, "; \t"); end >= 0 {
		digits = digits[:end]
	}
	size, err := strconv.ParseUint(digits, 16, 63)
	if err != nil {
		return 0, MalformedError{fmt.Sprintf("%.40q is not the size of a chunk", line)}
	}
	return int64(size), nil
}
