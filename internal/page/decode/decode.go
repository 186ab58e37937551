// Package decode turns the bytes of an input into text: valid UTF-8 with LF line ends.
//
// [Page] takes the page out of a saved file (MHTML, mail, a zip archive inside HTML), refuses binary files, and picks
// the encoding from the best evidence there is, down to a guess from the words themselves. Decoding follows the WHATWG
// Encoding Standard. Bytes that are already such text are neither copied nor changed.
package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"
	"unsafe"
)

// A Result is a decoded page.
type Result struct {
	Text string

	// Encoding is what Text was decoded from. It is "" for plain ASCII with no evidence outside itself, which reads
	// alike in all. Whoever needs to know more can ask [Declared].
	Encoding Encoding

	ContentType string // the page's own, which for a saved page is not that of the file
	Location    string // the address that a saved file gives its page, or ""
	Warnings    []string
}

// Page decodes body, which the caller must not use again. label is the user's choice of encoding
// and contentType is the HTTP header; either may be "".
func Page(body []byte, label, contentType string) (Result, error) {
	saved, err := readMHTML(body)
	if saved == nil && err == nil {
		saved, err = readZipped(body)
	}
	if err != nil {
		return Result{}, err
	}
	r := Result{ContentType: contentType}
	if saved != nil {
		body = saved.body
		label = saved.label(label)
		r = Result{ContentType: saved.contentType, Location: saved.location}
		if saved.cutOff {
			r.warn("the MHTML archive is cut off or damaged; read the first %d bytes of its page", len(body))
		}
	}
	if err := r.read(body, label, "a web page"); err != nil {
		return Result{}, err
	}
	return r, nil
}

// Text is like [Page] for a file that need not be a page, such as a CSV file. It takes nothing out of a saved page.
func Text(body []byte, label string) (Result, error) {
	var r Result
	if err := r.read(body, label, "text"); err != nil {
		return Result{}, err
	}
	return r, nil
}

// read sets the text and the encoding. expected names what a binary file should have been.
func (r *Result) read(body []byte, label, expected string) error {
	if kind := bySignature(body); kind != "" {
		return binaryError(kind, expected)
	}
	marked, body := cutBOM(body)
	enc, err := chosen(label, marked)
	if err != nil {
		return err
	}
	var unknown string // a declared label that names no encoding
	if enc == "" {
		enc, unknown = resolve(charsetParam(r.ContentType))
	}
	if enc == "" {
		enc = unmarkedUTF16(body)
	}
	if !enc.isUTF16() && looksBinary(body) {
		return binaryError(binaryKind(body), expected)
	}

	ascii := asciiPrefix(body)
	isUTF8 := (enc == "" || enc == UTF8) && utf8.Valid(body[ascii:])
	switch {
	case enc != "":
	case ascii == len(body):
		enc = r.shiftedEncoding(body)
	case isUTF8:
		enc = UTF8
	default:
		enc = r.legacyEncoding(body, unknown)
	}
	if enc == replacement {
		return errors.New("is in an encoding that browsers refuse to read (ISO-2022-KR, ISO-2022-CN or HZ); " +
			"convert it with iconv, or name the true one with --encoding")
	}
	if enc == UTF8 && !isUTF8 && label == "" {
		r.warnNotUTF8(body)
	}

	if enc != "" && (enc != UTF8 || !isUTF8) {
		body, err = enc.decode(body)
		if err != nil {
			return fmt.Errorf("cannot be read as %s: %w", enc, err)
		}
	}
	body = unixLineEnds(body)
	r.Text = unsafe.String(unsafe.SliceData(body), len(body)) // The caller has given body up.
	r.Encoding = enc
	return nil
}

const ifWrong = "(if that is wrong, use --encoding)"

// shiftedEncoding gives the encoding in which an ASCII body spells other characters, as it can in ISO-2022 and HZ. It
// gives "" if the body is just what it seems.
func (r *Result) shiftedEncoding(body []byte) Encoding {
	if bytes.IndexByte(body, escape) < 0 && !bytes.Contains(body, []byte("~{")) {
		return ""
	}
	enc, _ := declared(body)
	switch {
	case enc == iso2022JP, enc == replacement:
		return enc
	case shiftsToKanji(body):
		r.warn("has Japanese escape sequences; read as %s, which is a guess %s", iso2022JP, ifWrong)
		return iso2022JP
	case bytes.Contains(body, []byte("\x1B$)")):
		return replacement
	}
	return ""
}

// legacyEncoding gives the encoding of a body that is not valid UTF-8, from its declaration or else from its words.
// unknown is the header's label, if that named no encoding.
func (r *Result) legacyEncoding(body []byte, unknown string) Encoding {
	enc, label := declared(body)
	unknown = cmp.Or(label, unknown)
	if enc == "" && mostlyUTF8(body) {
		enc = UTF8
	}
	switch {
	case enc == "" && unknown == "":
		enc = guess(body)
		r.warn("is not UTF-8 and declares no encoding; read as %s, which is a guess %s", enc, ifWrong)
	case enc == "":
		enc = guess(body)
		r.warn("declares the unknown encoding %.40q; read as %s, which is a guess %s", unknown, enc, ifWrong)
	case unknown != "":
		r.warn("declares the unknown encoding %.40q; read as %s %s", unknown, enc, ifWrong)
	}
	return enc
}

// warnNotUTF8 warns of a body that is read as UTF-8, as a browser would read it, but is in another encoding.
func (r *Result) warnNotUTF8(body []byte) {
	at := firstBroken(body)
	isMostlyRight := mostlyUTF8(body)
	if isMostlyRight && !utf8.FullRune(body[at:]) {
		return // It was only cut off, inside its last character.
	}
	line := 1 + bytes.Count(body[:at], []byte("\n"))
	if isMostlyRight {
		r.warn("has bytes that are not UTF-8, first on line %d, and they became U+FFFD "+
			"(if it is in another encoding, use --encoding)", line)
		return
	}
	likely, _ := declared(body)
	if likely == "" || likely == UTF8 {
		likely = guess(body)
	}
	r.warn("claims to be UTF-8 and is not, first on line %d, so some characters became U+FFFD; try --encoding %s",
		line, likely)
}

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
