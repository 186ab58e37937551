package output

import (
	"bytes"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

const bufferSize = 64 << 10

// A sink is the buffer in front of the real writer. Unlike a bufio.Writer, it
// never cuts a write in two, so a killed run leaves whole records.
type sink struct {
	w        io.Writer
	terminal bool
	buffer   []byte
	midLine  bool  // the last byte written was not a newline
	err      error // the first *WriteError
}

func (s *sink) write(text []byte) {
	if len(text) == 0 {
		return
	}
	s.midLine = text[len(text)-1] != '\n'
	if s.terminal {
		s.buffer = appendForTerminal(s.buffer, text)
	} else {
		s.buffer = append(s.buffer, text...)
	}
	if len(s.buffer) >= bufferSize || s.terminal && bytes.IndexByte(text, '\n') >= 0 {
		s.flush()
	}
}

func (s *sink) writeString(text string) { s.write([]byte(text)) }

// Write makes s an [io.Writer].
func (s *sink) Write(text []byte) (int, error) {
	s.write(text)
	return len(text), s.err
}

// fail stops all further writing if err is not nil.
func (s *sink) fail(err error) {
	if err != nil && s.err == nil {
		s.err = &WriteError{err}
	}
}

// endLine starts a new line, unless one has just begun.
func (s *sink) endLine() {
	if s.midLine {
		s.write([]byte("\n"))
	}
}

func (s *sink) flush() {
	if len(s.buffer) > 0 && s.err == nil {
		_, err := s.w.Write(s.buffer)
		s.fail(err)
	}
	s.buffer = s.buffer[:0]
}

// appendForTerminal appends text so that it cannot drive a terminal. Its escapes are also JSON's.
func appendForTerminal(b, text []byte) []byte {
	for _, r := range string(text) {
		if isControl(r) && r != '\n' && r != '\t' {
			b = appendEscape(b, r)
		} else {
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

// isControl reports whether r is a control character, or changes the direction of the text after it.
func isControl(r rune) bool {
	return unicode.IsControl(r) || '\u202a' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

func appendEscape(b []byte, r rune) []byte {
	return fmt.Appendf(b, `\u%04x`, r)
}
