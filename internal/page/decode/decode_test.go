package decode

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
	"unsafe"

	"github.com/google/go-cmp/cmp"
)

func encode(t testing.TB, enc Encoding, text string) string {
	t.Helper()
	encoded, err := enc.codec().NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEvidence(t *testing.T) {
	padding := "<!--" + strings.Repeat("x", 9000) + "-->"
	const cyrillic = "\xE4\xE0" // "да" in windows-1251, "äà" in windows-1252
	const xmlInUTF8 = "<?xml version='1.0' encoding='utf-8'?>"
	tests := []struct {
		name, body, label, header string
		ending, warning           string
	}{
		{name: "empty"},
		{name: "label over BOM", body: "\xEF\xBB\xBF" + cyrillic, label: "CP1251", ending: "да"},
		{name: "label utf-16 takes the BOM's order", body: "\xFE\xFF\x00a", label: "utf-16", ending: "a"},
		{name: "BOM over header", body: "\xEF\xBB\xBFé", header: "text/html; charset=koi8-r", ending: "é"},
		{name: "header over valid UTF-8", body: "é", header: `text/html;CHARSET = "latin1"`, ending: "Ã©"},
		{name: "header over meta", body: "<meta charset=koi8-r>" + cyrillic, header: "text/html; charset=cp1251",
			ending: "да"},
		{name: "UTF-8 over a stale meta", body: "<meta charset=gb2312>中文", ending: "中文"},
		{name: "late UTF-8", body: padding + "é", ending: "é"},
		{name: "late meta", body: padding + "<META CHARSET=' Windows-1251 '/>" + cyrillic, ending: "да"},
		{name: "http-equiv", body: `<meta content="text/html; charset=cp1251" http-equiv=Content-Type>` + cyrillic,
			ending: "да"},
		{name: "meta in noscript", body: "<noscript><meta charset=cp1251></noscript>" + cyrillic, ending: "да"},
		{name: "meta early in the body", body: "<body><meta charset=cp1251>" + cyrillic, ending: "да"},
		{name: "meta deep in the body", body: "<body>" + padding + "<meta charset=cp1251>" + cyrillic,
			ending: "äà", warning: "--encoding"},
		{name: "content alone", body: `<meta name=x content="charset=cp1251">` + cyrillic,
			ending: "äà", warning: "--encoding"},
		{name: "meta in a comment", body: "<!-- <meta charset=koi8-r> --><meta charset=cp1251>" + cyrillic,
			ending: "да"},
		{name: "meta in a script", body: "<script>'<meta charset=koi8-r>'</script><meta charset=cp1251>" + cyrillic,
			ending: "да"},
		{name: "XML declaration", body: "<?xml version='1.0' encoding='cp1251'?><rss><meta charset=koi8-r>" + cyrillic,
			ending: "да"},
		{name: "meta over XHTML's declaration", body: xmlInUTF8 + "<html><meta charset=cp1251>" + cyrillic,
			ending: "да"},
		{name: "meta utf-16 means UTF-8", body: "<meta charset=utf-16>a\xFF", ending: "a\uFFFD", warning: "claims"},
		{name: "meta x-user-defined means 1252", body: "<meta charset=x-user-defined>\x80", ending: "€"},
		{name: "header x-user-defined", body: "a\x80", header: "text/html;charset=x-user-defined", ending: "a\uF780"},
		{name: "ISO-2022-JP", body: "<meta charset=iso-2022-jp>" + encode(t, "iso-2022-jp", "日本語"), ending: ">日本語"},
		{name: "gb2312 is read as gb18030", body: "<meta charset=gb2312>" + encode(t, "gb18030", "中😀"), ending: "中😀"},
		{name: "cut-off UTF-8", body: "é中\xF0\x9F\x98", ending: "é中\uFFFD"},
		{name: "as many broken as valid", body: "é\xE9", ending: "Ã©é", warning: "--encoding"},
		{name: "undeclared", body: "caf\xE9 \x80\x81", ending: "café €\u0081", warning: "windows-1252"},
		{name: "false meta", body: "<meta charset=utf-8>\n\xE9t\xE9", ending: "\uFFFDt\uFFFD",
			warning: "line 2, so some characters became U+FFFD; try --encoding windows-1252"},
		{name: "false header", body: "<meta charset=koi8-r>" + cyrillic, header: "text/html; charset=utf-8",
			ending: "\uFFFD", warning: "try --encoding koi8-r"},
		{name: "a stray byte in UTF-8", body: "éé\xE9.", ending: "éé\uFFFD.", warning: "bytes that are not UTF-8"},
		{name: "UTF-8 by the user's choice", body: "\xE9.", label: "utf-8", ending: "\uFFFD."},
		{name: "XML declaration after a notice", body: "<b>Notice</b><?xml encoding='cp1251'?><rss>" + cyrillic,
			ending: "да"},
		{name: "terminal colours", body: "\x1B[1ma\x1B(B", ending: "\x1B[1ma\x1B(B"},
		{name: "unknown meta", body: "<meta charset=klingon>\xE9", ending: "é", warning: `"klingon"`},
		{name: "unknown header", body: "<meta charset=cp1251>" + cyrillic, header: "text/html;charset=none",
			ending: "да", warning: `"none"`},
		{name: "unknown but all ASCII", body: "a", header: "text/html;charset=none", ending: "a"},
		{name: "UTF-16LE unmarked", body: encode(t, utf16LE, "<p>"+strings.Repeat("一中文", 999)), ending: "一中文"},
		{name: "UTF-16BE unmarked", body: encode(t, utf16BE, "<p>"+strings.Repeat("一中文", 999)), ending: "一中文"},
		{name: "UTF-16 without tags", body: encode(t, utf16LE, "plain\r\n"), ending: "plain\n"},
		{name: "stray NULs", body: "<p>a\x00b\x00\x00\x00é", ending: "a\x00b\x00\x00\x00é"},
		{name: "stray NUL in text", body: "one\x00two", ending: "one\x00two"},
		{name: "text that starts like a bitmap", body: "BMW", ending: "BMW"},
		{name: "text that starts like a header", body: "Note: a\n\nb", ending: "Note: a\n\nb"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got, err := Page([]byte(test.body), test.label, test.header)
			if err != nil {
				t.Fatal(err)
			}
			if !strings.HasSuffix(got.Text, test.ending) || strings.ContainsAny(got.Text, "\uFEFFï") {
				t.Errorf("text ends %q, want %q", got.Text[max(0, len(got.Text)-40):], test.ending)
			}
			warnings := strings.Join(got.Warnings, "\n")
			if (warnings == "") != (test.warning == "") || !strings.Contains(warnings, test.warning) {
				t.Errorf("warnings %q, want %q", warnings, test.warning)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	noise := make([]byte, 2000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	for body, want := range map[string]string{
		"%PDF-1.7\n":                         "PDF",
		"\x89PNG\r\n":                        "PNG image",
		"\xFF\xD8\xFF\xE0":                   "JPEG image",
		"GIF89a":                             "GIF image",
		"RIFF....WEBP":                       "WebP image",
		"BM6\x00\x00\x00\x00\x00\x00":        "BMP image",
		"PK\x03\x04a.txt":                    "a zip archive",
		"PK\x03\x04[Content_Types].xml":      "Office",
		"\xD0\xCF\x11\xE0":                   "Office",
		"bplist00\xD1_WebMainResource<html>": ".webarchive",
		"\xFF\xFE\x00\x00<\x00\x00\x00":      "UTF-32",
		string(noise):                        "binary file",
		strings.Repeat("\x00", 100):          "binary file",
		"<meta charset=iso-2022-kr>\x1B$)C":  "ISO-2022-KR",
		"<meta charset=hz-gb-2312>~{VP~}":    "HZ",
		mhtml("Content-Type: image/png", ""): "holds no page",
		mhtmlHeader:                          "cut off",
	} {
		if _, err := Page([]byte(body), "", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: error %v, want %q", body, err, want)
		}
	}
	for _, label := range []string{"klingon", "iso-2022-kr"} {
		if _, err := Page(nil, label, ""); err == nil || !strings.Contains(err.Error(), label) {
			t.Errorf("label %s: error %v", label, err)
		}
	}
}

const mhtmlHeader = "From: <Saved by Blink>\r\nMIME-Version: 1.0\r\n" +
	"Content-Type: multipart/related;\r\n\ttype=\"text/html\";\r\n\tboundary=\"--B--\"\r\n\r\n\r\n"

func mhtml(header, content string) string {
	return mhtmlHeader + "----B--\r\n" + header + "\r\nContent-Location: https://example.com/a\r\n\r\n" + content +
		"\r\n----B--\r\nContent-Type: text/css\r\n\r\np{}\r\n----B----\r\n"
}

const quotedPrintable = "Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable"

func TestMHTML(t *testing.T) {
	want := Result{Text: "<p id=a>café\nau lait", Encoding: UTF8, ContentType: "text/html",
		Location: "https://example.com/a"}
	plain := mhtml(quotedPrintable, "<p id=3Da>caf=C3=\r\n=A9\r\nau lait")
	inBase64 := base64.StdEncoding.EncodeToString([]byte(want.Text))
	named := mhtml("Content-ID: <main>", want.Text)
	for name, body := range map[string]string{
		"quoted-printable": plain,
		"LF line ends":     strings.ReplaceAll(plain, "\r", ""),
		"CR line ends":     strings.ReplaceAll(strings.ReplaceAll(plain, "\r", ""), "\n", "\r"),
		"base64":           mhtml("Content-Type: text/html\r\nContent-Transfer-Encoding: BASE64", inBase64),
		"named start":      strings.Replace(named, "type=", `start="<main>"; type=`, 1),
	} {
		got, err := Page([]byte(body), "", "application/octet-stream; charset=koi8-r")
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}

	got, err := Page([]byte(mhtml("Content-Type: text/html; charset=cp1251", "\xE4\xE0")), "", "")
	if err != nil || got.Text != "да" {
		t.Errorf("with a charset: %q, %v", got.Text, err)
	}
	got, err = Page([]byte(plain[:strings.Index(plain, " lait")]), "", "")
	if err != nil || got.Text != "<p id=a>café\nau" || len(got.Warnings) != 1 {
		t.Errorf("cut off: %+v, %v", got, err)
	}
}

func TestMHTMLSavedAgainAsUnicode(t *testing.T) {
	const escaped = "\r\nContent-Transfer-Encoding: quoted-printable"
	for _, part := range []struct{ charset, content string }{
		{"", "<p>да"},
		{"utf-16", "<p>да"},
		{"cp1251", "<p>да"},
		{"cp1251" + escaped, "<p>=E4=E0"},
		{"utf-8" + escaped, "<p>=D0=B4а"},
		{"unicode\r\nContent-Transfer-Encoding: base64", "PABwAD4ANAQwBA=="},
	} {
		file := mhtml("Content-Type: text/html; charset="+part.charset, part.content)
		for _, saved := range []struct {
			enc         Encoding
			mark, label string
		}{
			{UTF8, "\uFEFF", ""},
			{utf16LE, "\uFEFF", ""},
			{utf16BE, "\uFEFF", "utf-16"},
			{utf16LE, "", "utf-16"},
			{utf16BE, "", ""},
		} {
			body, _ := saved.enc.codec().NewEncoder().Bytes([]byte(saved.mark + file))
			got, err := Page(body, saved.label, "")
			if err != nil || got.Text != "<p>да" || got.Location != "https://example.com/a" || got.Warnings != nil {
				t.Errorf("%q, %q: %+v, %v", part, saved, got, err)
			}
		}
	}
}

func TestMHTMLAsOthersWriteIt(t *testing.T) {
	const (
		mime    = "MIME-Version: 1.0\n"
		related = mime + "Content-Type: multipart/related; type=text/html; boundary=--=_B\n"
		part    = "\n----=_B\nContent-Type: text/html\n"
		page    = "\n<p>a=b"
		end     = "\n----=_B--\n"
	)
	for name, test := range map[string]struct{ body, location string }{
		"one part":        {mime + "Content-Type: text/html\nContent-Location: http://s/\n" + page, "http://s/"},
		"bare parameters": {related + part + page + end, ""},
		"a mailbox":       {"From me Mon\nX-1: a\nSubject: a\nb c\n" + related + part + page + end, ""},
		"folded location": {related + part + "Content-Location: http://s/a\n\tb\n" + page + end, "http://s/ab"},
		"encoded location": {related + part + "Content-Location: =?utf-8?Q?http://s/=C3=A9?=\n" + page + end,
			"http://s/é"},
		"relative location": {related + "Content-Base: http://s/a/\n" + part + "Content-Location: b\n" + page + end,
			"http://s/a/b"},
		"a part that has only an id": {
			related + "Snapshot-Content-Location: http://s/\n" + part + "Content-Location: cid:1\n" + page + end,
			"http://s/"},
		"a start that names nothing": {related + " start=<x>\n" + part + page + end, ""},
		"a start that names the second": {
			related + " start=<x>\n" + part + "\n<p>frame" + part + "Content-ID: <x>\n" + page + end, ""},
		"nested": {mime + "Content-Type: multipart/mixed;\n boundary=\"A\"\n\n--A\n\ntext\n--A\n" +
			related + part + page + end + "--A--", ""},
		"a bare equals sign": {related + part + "Content-Transfer-Encoding: Quoted-Printable\n\n<p>= \na=b" + end, ""},
		"untidy base64":      {related + part + "Content-Transfer-Encoding: base64\n\nPHA+ YQ==\nPWI" + end, ""},
	} {
		got, err := Page([]byte(test.body), "", "")
		if err != nil || got.Text != "<p>a=b" || got.Location != test.location || got.Warnings != nil {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestZipInsideHTML(t *testing.T) {
	saved := bytes.NewBufferString("<html data-sfz><body hidden><!--")
	archive := zip.NewWriter(saved)
	archive.SetOffset(int64(saved.Len()))
	for name, content := range map[string]string{
		"frames/0/index.html": "<p>frame",
		"index.html":          "<p>é",
		"manifest.json":       `{"originalUrl": "https://example.com/a"}`,
	} {
		file, err := archive.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		io.WriteString(file, content)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	body := saved.String() + "-->" + strings.Repeat(" ", 100_000)
	got, err := Page([]byte(body), "", "text/html; charset=windows-1252")
	if err != nil || got.Text != "<p>é" || got.Location != "https://example.com/a" {
		t.Errorf("%+v, %v", got, err)
	}
	if _, err := Page([]byte(body[:100]), "", ""); err == nil || !strings.Contains(err.Error(), "zip archive") {
		t.Errorf("cut off: error %v", err)
	}
}

// The expected values are those of Chromium's TextDecoder.
func TestBrokenAndRareCodes(t *testing.T) {
	for _, test := range []struct {
		enc        Encoding
		body, want string
	}{
		{shiftJIS, "\x82Ab\x82\"\x82", "\uFFFDAb\uFFFD\"\uFFFD"},
		{shiftJIS, "\xF0\x40\xB1\xA0", "\uE000ｱ\uFFFD"},
		{eucJP, "\xA4\x80a\x8F\xA1<", "\uFFFDa\uFFFD<"},
		{eucKR, "\xC9A", "\uFFFDA"},
		{big5, "\x81A\xA4\x7F", "\uFFFDA\uFFFD\x7F"},
		{gbk, "\x80\xA8\xBC\xA6\xD9\xAA\xA1\xA1\x40\xFE\x59", "€ḿ︐\uE000\uE4C6龴"},
		{gbk, "\x81\x30a\x81<\x81\xFF\x81\x30\x81", "\uFFFD0a\uFFFD<\uFFFD\uFFFD"},
		{gb18030, "\x81\x35\xF4\x37\x84\x31\xA5\x30a", "\uE7C7\uFFFDa"},
		{iso2022JP, "\x1B(J\\\x1B(I1\x1B$BF|F\x1B(B\\", "¥ｱ日\uFFFD\\"},
		{utf16LE, "\xDC\xDC\xDC\xDCa\x00b", "\uFFFD\uFFFDa\uFFFD"},
	} {
		if got, err := test.enc.decode([]byte(test.body)); err != nil || string(got) != test.want {
			t.Errorf("%s %q: %+q, %v; want %+q", test.enc, test.body, got, err, test.want)
		}
	}
}

func TestPlainTextIsNotCopied(t *testing.T) {
	for _, text := range []string{"<p>ascii\n", "<meta charset=gbk><p>é\n"} {
		body := []byte(text)
		if got, _ := Page(body, "", ""); unsafe.StringData(got.Text) != &body[0] {
			t.Errorf("%q was copied", text)
		}
	}
}

func TestScansAgreeWithPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		body := make([]byte, random.IntN(100))
		for i := range body {
			body[i] = "\r\nab"[random.IntN(4)]
		}
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(body))
		if got := string(unixLineEnds(bytes.Clone(body))); got != want {
			t.Fatalf("unixLineEnds(%q) = %q", body, got)
		}
		end := random.IntN(len(body) + 1)
		if end < len(body) {
			body[end] = 0x80
		}
		if got := asciiPrefix(body); got != end {
			t.Fatalf("asciiPrefix(%q) = %d", body, got)
		}
	}
}

func FuzzPage(f *testing.F) {
	f.Add([]byte("<meta charset=shift_jis>\x93\xFA\r\n"), "")
	f.Add([]byte("<?xml encoding='iso-2022-jp'?>\x1B$BF|"), "text/xml; charset=x")
	f.Add([]byte("<\x00p\x00>\x00\r\x00\x00\xD8"), "")
	f.Add([]byte("\xFE\xFF\x00a\x00"), "text/html;charset=big5")
	f.Add([]byte(mhtml(quotedPrintable, "a=\r\n=E9")), "")
	f.Add([]byte(mhtml("Content-Type: text/html\r\nContent-Transfer-Encoding: base64", "YWJj")), "")
	f.Fuzz(func(t *testing.T, body []byte, contentType string) {
		got, err := Page(bytes.Clone(body), "", contentType)
		if err == nil && (!utf8.ValidString(got.Text) || strings.Contains(got.Text, "\r")) {
			t.Errorf("text %q", got.Text)
		}
	})
}

func BenchmarkPage(b *testing.B) {
	for name, line := range map[string]string{
		"ASCII": "<p>plain text</p>\n",
		"UTF-8": strings.Repeat("<p>plain text</p>\n", 50) + "é",
	} {
		body := bytes.Repeat([]byte(line), 100_000/len(line))
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(body)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Page(body, "", ""); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestLookupOffersTheNearLabel(t *testing.T) {
	for label, want := range map[string]string{"latin-1": "did you mean latin1?", "utf_8": "did you mean utf-8?"} {
		if _, err := Lookup(label); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", label, err, want)
		}
	}
}

func TestDeclarationAfterALongTag(t *testing.T) {
	script := `<script id="` + strings.Repeat("x", longTag) + `"><meta charset=big5></script>`
	if enc, _ := declared([]byte(script + "<meta charset=koi8-r>")); enc != "koi8-r" {
		t.Errorf("declared %q", enc)
	}
}
