// Package decode turns the bytes of an input into text: valid UTF-8 with LF line ends.
//
// [Page] unwraps an MHTML archive, refuses binary files, and picks the encoding from the best
// evidence there is. Bytes that are already such text are neither copied nor changed.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"
	"unsafe"
)

// A Result is a decoded page.
type Result struct {
	Text     string
	Encoding Encoding // what Text was decoded from
	Location string   // the address that an MHTML archive gives its page, or ""
	Warnings []string
}

// Page decodes body, which the caller must not use again. label is the user's choice of encoding
// and contentType is the HTTP header; either may be "".
func Page(body []byte, label, contentType string) (Result, error) {
	var r Result
	if saved, ok, err := readMHTML(body); err != nil {
		return Result{}, err
	} else if ok {
		body, contentType, r.Location = saved.body, saved.contentType, saved.location
		if saved.damage != nil {
			r.warn("the MHTML archive is cut off or damaged (%v); read the first %d bytes of its page", saved.damage, len(body))
		}
	}
	if kind := bySignature(body); kind != "" {
		return Result{}, notAPage(kind)
	}

	marked, body := cutBOM(body)
	enc, err := chosen(label, marked)
	if err != nil {
		return Result{}, err
	}
	var unknown string // a declared label that names no encoding
	if enc == "" {
		enc, unknown = resolve(charsetParam(contentType))
	}
	if enc == "" {
		enc = unmarkedUTF16(body)
	}
	if !enc.isUTF16() && looksBinary(body) {
		return Result{}, notAPage(binaryKind(body))
	}

	ascii := asciiPrefix(body)
	allASCII := ascii == len(body)
	valid := (enc == "" || enc == UTF8) && utf8.Valid(body[ascii:])
	if enc == "" && valid && !(allASCII && hasShifts(body)) {
		enc = UTF8
	}
	if enc == "" {
		var label string
		if enc, label = declared(body); label != "" {
			unknown = label
		}
	}
	if enc == "" && (allASCII || mostlyUTF8(body[ascii:])) {
		enc = UTF8
	}
	switch {
	case enc == replacement:
		return Result{}, errors.New("declares an encoding that browsers refuse to read (ISO-2022-KR, ISO-2022-CN or HZ); " +
			"convert it with iconv, or name the true one with --encoding")
	case unknown != "" && !allASCII:
		if enc == "" {
			enc = windows1252
		}
		r.warn("declares the unknown encoding %.40q; read as %s (if that is wrong, use --encoding)", unknown, enc)
	case enc == "":
		enc = windows1252
		r.warn("is not UTF-8 and declares no encoding; read as %s (if that is wrong, use --encoding)", enc)
	}

	if enc != UTF8 || !valid {
		if body, err = enc.decode(body); err != nil {
			return Result{}, fmt.Errorf("cannot be read as %s: %w", enc, err)
		}
	}
	body = unixLineEnds(body)
	r.Text, r.Encoding = unsafe.String(unsafe.SliceData(body), len(body)), enc // nothing writes to body again
	return r, nil
}

// Text decodes a file that need not be a page, such as a CSV file. The caller must not use body again.
func Text(body []byte, label string) (Result, error) { return Page(body, label, "") }

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// chosen weighs the user's label against the encoding that a byte-order mark names.
func chosen(label string, marked Encoding) (Encoding, error) {
	if label == "" {
		return marked, nil
	}
	enc, err := Lookup(label)
	if enc.isUTF16() && marked.isUTF16() {
		return marked, nil // "utf-16" names no byte order
	}
	return enc, err
}

// unixLineEnds turns CRLF and CR into LF, in place.
func unixLineEnds(text []byte) []byte {
	end := bytes.IndexByte(text, '\r')
	if end < 0 {
		return text
	}
	for rest, more := text[end+1:], true; more; {
		text[end] = '\n'
		var line []byte
		line, rest, more = bytes.Cut(bytes.TrimPrefix(rest, []byte("\n")), []byte("\r"))
		end += 1 + copy(text[end+1:], line)
	}
	return text[:end]
}
