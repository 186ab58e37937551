package transport

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
)

const (
	ok      = "HTTP/1.1 200 OK\r\n"
	chunked = ok + "Transfer-Encoding: chunked\r\n\r\n"
	chunks  = "1\r\nc\r\n2\r\nod\r\n0\r\n\r\n"
)

// listen runs handle on each connection to a loopback port, and returns the port's address.
func listen(t *testing.T, handle func(net.Conn)) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			c, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer c.Close()
				handle(c)
			}()
		}
	}()
	return listener.Addr().String()
}

// echo answers each request with the raw answer that is its body. It keeps the connection open only for /keep.
func echo(c net.Conn) {
	in := bufio.NewReader(c)
	for {
		req, err := http.ReadRequest(in)
		if err != nil {
			return
		}
		answer, _ := io.ReadAll(req.Body)
		c.Write(answer)
		if req.URL.Path != "/keep" {
			return
		}
	}
}

func newTransport(t *testing.T, config Config) *Transport {
	config.Dial = new(net.Dialer).DialContext
	transport := New(config)
	t.Cleanup(transport.CloseIdleConnections)
	return transport
}

// ask makes a request, and returns the status and the body, or the error.
func ask(transport *Transport, method, url, body string) (string, http.Header) {
	req, _ := http.NewRequest(method, url, strings.NewReader(body))
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return err.Error(), nil
	}
	defer resp.Body.Close()
	content, err := io.ReadAll(resp.Body)
	if err != nil {
		return err.Error(), nil
	}
	return fmt.Sprintf("%d %s", resp.StatusCode, content), resp.Header
}

// sloppyAnswers all have the status 200 and the body "cod".
func sloppyAnswers() []string {
	var answers []string
	for _, head := range []string{
		"HTTP/1.1 200", "HTTP/1.1  200  OK", "http/1.1 200 ok", "HTTP/2 200", "HTTP/1 200 OK", "HTTP 200 OK",
		"HTTP/1.1 200OK", "HTTP/1.1", "HTTP/1.1 OK", "HTTP/1.1\t200\tOK", "HTTP/1.1 0200 \x01",
		"\r\n\n \r\nHTTP/1.1 200", "\ufeffHTTP/1.1 200", "junkHTTP/1.1 200",
		strings.Repeat("HTTP/1.1 103 Early Hints\r\nContent-Length: 1\r\n\r\n", 8) + "HTTP/1.1 200",
	} {
		answers = append(answers, head+"\r\n\r\ncod")
	}
	for _, field := range []string{
		"no colon", " X: indented", ": no name", "X Y: a", "HTTP/1.1 200 OK", "Trailer: Content-Length",
		"Content-Length: 3, 3", "Content-Length: 3\r\nContent-Length: 03", "Content-Length: +3", "Content-Length: 3;",
		"Content-Length: x", "Content-Length: -1", "Content-Length:", "Content-Length: 99999999999999999999",
		"Transfer-Encoding: identity", "Transfer-Encoding:", "Transfer-Encoding: utf-8\r\nContent-Length: 3",
	} {
		answers = append(answers, ok+field+"\r\n\r\ncod")
	}
	for _, codings := range []string{
		"chunked\r\nTransfer-Encoding: chunked", "identity, Chunked", "chunked, identity",
		"chunked\nContent-Length: 1, 2",
	} {
		answers = append(answers, ok+"Transfer-Encoding: "+codings+"\r\n\r\n"+chunks)
	}
	for _, size := range []string{"3  ", " 3", "3 ;a=b", "3 x", "00000000000000000003"} {
		answers = append(answers, chunked+size+"\r\ncod\r\n0\r\n\r\n")
	}
	return append(answers,
		"HTTP/1.1 200 OK\nX: a\n\ncod",
		ok+"X: a\r\r\n\r\r\ncod",
		ok+"Content-Length : 3\r\n\r\ncod and more",
		"HTTP/1.0 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"+chunks,
		"HTTP/1.0 200 OK\r\nTransfer-Encoding: chunked\r\n\r\ncod",
		chunked+"3\ncod\n0\n\n",
		chunked+"3\r\ncod\r\n0\r\n",
		chunked+"3\r\ncod\r\n0\r\nbad trailer\r\n\r\n",
	)
}

func TestSloppyAnswers(t *testing.T) {
	url := "http://" + listen(t, echo)
	for _, answer := range sloppyAnswers() {
		if got, _ := ask(newTransport(t, Config{}), "POST", url, answer); got != "200 cod" {
			t.Errorf("%q: got %q", answer, got)
		}
		if got, err := mend(iotest.OneByteReader(strings.NewReader(answer))); got != "cod" || err != nil {
			t.Errorf("%q, a byte at a time: got %q, %v", answer, got, err)
		}
	}
}

func TestUnreadableAnswers(t *testing.T) {
	url := "http://" + listen(t, echo)
	const cut = "unexpected EOF"
	for answer, want := range map[string]string{
		"HTTP/1.1 2":                            cut,
		ok + "X: a\r\n":                         cut,
		"HTTP/1.1 302 Found\r\nLocation: /a":    cut,
		ok + "Content-Length: 4, 4\r\n\r\ncod":  cut,
		chunked + "4\r\ncod":                    cut,
		chunked + "3\r\ncod\r\n":                cut,
		chunked + "3\r\ncod\r\n0":               cut,
		chunked + "2\r\ncod\r\n0\r\n\r\n":       "a chunk is longer than its size says",
		chunked + "<h1>\r\n":                    `"<h1>" is not the size of a chunk`,
		ok + "Content-Length: 2, 3\r\n\r\ncod":  "its Content-Length is both 2 and 3",
		ok + strings.Repeat("X: a\r\n", 90_000): "its header is over 512 KiB long",
		"<h1>cod":                               `it starts with "<h1>cod"`,
		"https is required\r\n\r\n":             `it starts with "https is required"`,
		"HTTP/1.1 2000 OK\r\n\r\n":              `it starts with "HTTP/1.1 2000 OK"`,
	} {
		if got, _ := ask(newTransport(t, Config{}), "POST", url, answer); !strings.Contains(got, want) {
			t.Errorf("%.80q: got %q, want %q", answer, got, want)
		}
	}
}

func TestHeaderIsWhatTheServerSent(t *testing.T) {
	got, header := ask(newTransport(t, Config{}), "POST", "http://"+listen(t, echo), "HTTP/1.1 302 Found\r\n"+
		"Pragma: no-cache\r\nlocation : /a\r\nX: a\x01\x00b\r\n\tc\r\nnonsense\r\n X: lost\r\nX: d\rY: e\r\n")
	want := http.Header{"Pragma": {"no-cache"}, "Location": {"/a"}, "X": {"a\x01 b c", "d"}, "Y": {"e"}}
	if diff := cmp.Diff(want, header); diff != "" || got != "302 " {
		t.Errorf("got %q\n%s", got, diff)
	}
}

func TestConnectionIsReusedUnlessSpoiled(t *testing.T) {
	var connections atomic.Int32
	url := "http://" + listen(t, func(c net.Conn) {
		connections.Add(1)
		echo(c)
	}) + "/keep"
	transport := newTransport(t, Config{})
	const sized = ok + "Content-Length: 3, 3\r\n\r\n"
	for _, step := range []struct {
		method, answer, want string
		connections          int32
	}{
		{"POST", sized + "cod", "200 cod", 1},
		{"HEAD", sized, "200 ", 1},
		{"HEAD", chunked, "200 ", 1},
		{"POST", chunked + "3\ncod\n0\nX: a\n\n", "200 cod", 1},
		{"POST", "HTTP/1.1 304 Same\r\nContent-Length: 3\r\n\r\n", "304 ", 1},
		{"POST", sized + "cod" + sized + "eel", "200 cod", 1},
		{"POST", "HTTP/1.0 200 OK\r\nContent-Length: 3\r\n\r\nray", "200 ray", 2},
		{"POST", "HTTP/1.1 101 Switching\r\nUpgrade: x\r\nConnection: upgrade\r\n\r\n", "101 ", 3},
		{"POST", sized + "cod", "200 cod", 4},
	} {
		got, _ := ask(transport, step.method, url, step.answer)
		if got != step.want || connections.Load() != step.connections {
			t.Errorf("%q: got %q on connection %d", step.answer, got, connections.Load())
		}
	}
}

func TestServerThatDoesNotWaitForTheRequest(t *testing.T) {
	url := "http://" + listen(t, func(c net.Conn) {
		io.WriteString(c, chunked+chunks)
		io.Copy(io.Discard, c)
	})
	if got, _ := ask(newTransport(t, Config{}), "GET", url, ""); got != "200 cod" {
		t.Errorf("got %q", got)
	}
}

// A playback is a connection that gives a fixed answer.
type playback struct {
	net.Conn
	answer io.Reader
}

func (p playback) Read(b []byte) (int, error)  { return p.answer.Read(b) }
func (p playback) Write(b []byte) (int, error) { return len(b), nil }
func (p playback) Close() error                { return nil }

// mend returns the body that net/http reads from answer through a conn.
func mend(answer io.Reader) (string, error) {
	c := newConn(playback{answer: answer})
	c.assigned.Store(&exchange{method: "GET"})
	c.Write(nil)
	in := bufio.NewReader(c)
	if _, err := in.Peek(1); err != nil {
		return "", err
	}
	resp, err := http.ReadResponse(in, nil)
	if err != nil {
		return "", err
	}
	body, err := io.ReadAll(resp.Body)
	return string(body), err
}

// Whatever the server sends, net/http finds no fault of its own with what a conn makes of it.
func FuzzConn(f *testing.F) {
	for _, answer := range sloppyAnswers() {
		f.Add([]byte(answer))
	}
	f.Fuzz(func(t *testing.T, answer []byte) {
		_, err := mend(bytes.NewReader(answer))
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF && !errors.As(err, new(MalformedError)) {
			t.Error(err)
		}
	})
}
