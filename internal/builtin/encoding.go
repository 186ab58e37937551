package builtin

import (
	"crypto/sha256"
	"encoding/hex"

	"hawk/internal/data/escape"
	"hawk/internal/data/weburl"
	"hawk/internal/output/files"
	"hawk/internal/value"
)

var encodingFuncs = []Func{
	{
		Name:    "url_encode",
		Doc:     "`s` escaped for a value in a URL's query, or for one part of its path.",
		Forms:   []Form{{"(s string) string", urlEncode}},
		Example: Example{Program: `BEGIN { print(url_encode("cod & café")) }`, Output: "cod%20%26%20caf%C3%A9\n"},
	},
	{
		Name:    "url_decode",
		Doc:     "A value of a URL's query, [decoded](formats.md#urls). A `+` is a space.",
		Forms:   []Form{{"(s string) string", urlDecode}},
		Example: Example{Program: `BEGIN { print(url_decode("cod+%26+caf%C3%A9")) }`, Output: "cod & café\n"},
	},
	{
		Name: "url_parts",
		Doc: "A record of [a URL's](formats.md#urls) " +
			"`scheme`, `host`, `port`, `path`, `query` (a record) and `fragment`.",
		Forms: []Form{{"(s string) table any", urlParts}},
		Example: Example{
			Program: `BEGIN { u = url_parts("https://fish.example/?q=sea+bass"); print(u["host"], u["query"]["q"]) }`,
			Output:  "fish.example sea bass\n",
		},
	},
	{
		Name:    "unescape",
		Doc:     "`s` with HTML's entities decoded, once.",
		Forms:   []Form{{"(s string) string", unescapeEntities}},
		Example: Example{Program: `BEGIN { print(unescape("cod &amp; caf&eacute;")) }`, Output: "cod & café\n"},
	},
	{
		Name:    "base64_decode",
		Doc:     "The text that [Base64](formats.md#other-encodings) holds. It may be URL-safe, and lack its padding.",
		Forms:   []Form{{"(s string) string", base64Decode}},
		Example: Example{Program: `BEGIN { print(base64_decode("TGVpdGg")) }`, Output: "Leith\n"},
	},
	{
		Name:    "sha256",
		Doc:     "The SHA-256 digest of the UTF-8 of `s`, as 64 hexadecimal digits.",
		Forms:   []Form{{"(s string) string", sha256Digest}},
		Example: Example{Program: `BEGIN { print(substr(sha256("abc"), 0, 12)) }`, Output: "ba7816bf8f01\n"},
	},
	{
		Name:    "file_name",
		Doc:     "`s` as [a file name](formats.md#other-encodings) that is safe on every system.",
		Forms:   []Form{{"(s string) string", fileName}},
		Example: Example{Program: `BEGIN { print(file_name("Tides: 3/4")) }`, Output: "Tides_ 3_4\n"},
	},
}

func urlEncode(c *Call) (value.Value, error) {
	return boundedString(escape.EncodeURL(c.Args[0].Str()))
}

func urlDecode(c *Call) (value.Value, error) {
	return value.String(escape.DecodeURL(c.Args[0].Str())), nil
}

func urlParts(c *Call) (value.Value, error) {
	parts := weburl.Split(c.Args[0].Str())
	query := value.NewObject(value.KindAny.Type(), 0)
	for name, text := range escape.QueryFields(parts.Query) {
		if k := value.StringKey(name); query.Find(k) == nil {
			query.Add(k, value.String(text))
		}
	}
	record := value.NewObject(value.KindAny.Type(), 6)
	record.Add(value.StringKey("scheme"), value.String(parts.Scheme))
	record.Add(value.StringKey("host"), value.String(parts.Host))
	record.Add(value.StringKey("port"), value.String(parts.Port))
	record.Add(value.StringKey("path"), value.String(parts.Path))
	record.Add(value.StringKey("query"), query.Value())
	record.Add(value.StringKey("fragment"), value.String(parts.Fragment))
	return record.Value(), nil
}

func unescapeEntities(c *Call) (value.Value, error) {
	return value.String(escape.DecodeEntities(c.Args[0].Str())), nil
}

func base64Decode(c *Call) (value.Value, error) {
	text, err := escape.DecodeBase64(c.Args[0].Str())
	return value.String(text), err
}

func sha256Digest(c *Call) (value.Value, error) {
	sum := sha256.Sum256([]byte(c.Args[0].Str()))
	return value.String(hex.EncodeToString(sum[:])), nil
}

func fileName(c *Call) (value.Value, error) {
	return value.String(files.SafeName(c.Args[0].Str())), nil
}
