package web

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"

	"hawk/internal/input/warc"
	"hawk/internal/input/web/transport"
)

// StatusText words a status for a message.
func StatusText(status int) string {
	return strings.TrimSpace(fmt.Sprintf("HTTP status %d %s", status, http.StatusText(status)))
}

func isBusy(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

// isBroken reports whether err is a connection that failed, rather than a refusal that would only be repeated.
func isBroken(err error) bool {
	if refusal, ok := errors.AsType[transport.ProxyRefusal](err); ok {
		return isBusy(refusal.Status)
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return !dns.IsNotFound
	}
	if op, ok := errors.AsType[*net.OpError](err); ok {
		// A "remote error" is a refusal by the other end of a TLS connection.
		return !errors.Is(err, errPrivate) && op.Op != "remote error"
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, warc.ErrShortBody) {
		return true
	}
	// net/http exports no types for its dropped connections and HTTP/2 streams.
	text := err.Error()
	return strings.HasPrefix(text, "http2: ") || strings.HasPrefix(text, "stream error") ||
		strings.HasPrefix(text, "http: server closed")
}

// neverArrived reports whether err came before there was a connection, so that the server has not seen the request.
func neverArrived(err error) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok {
		return op.Op == "dial" || op.Op == "proxyconnect"
	}
	return errors.As(err, new(transport.ProxyRefusal))
}

// describe words a network error for someone who already sees the URL.
func describe(err error) error {
	if errors.Is(err, errPrivate) {
		return errPrivate
	}
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "proxyconnect" {
		return fmt.Errorf("cannot reach the proxy: %w", describe(op.Err))
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("cannot find the host %s: %s", dns.Name, dns.Err)
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		return call.Err
	}
	if errors.As(err, new(tls.RecordHeaderError)) {
		return errors.New("the server does not speak https; try http://")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the server closed the connection without an answer")
	}
	return err
}
