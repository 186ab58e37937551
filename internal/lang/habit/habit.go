// Package habit knows the HAWK for names that people bring from AWK, Python and
// JavaScript, so that an error can show it. Each function returns "" for a name it does not know.
package habit

import (
	"cmp"
	"strings"
)

// Function returns the built-in that does the job of another language's function or method.
func Function(name string) string {
	switch name {
	case "len", "size", "strlen", "count":
		return "length"
	case "log", "echo", "puts", "println", "write":
		return "print"
	case "sprintf":
		return "format"
	case "str", "toString", "String":
		return "string"
	case "parseInt", "atoi":
		return "int"
	case "float", "parseFloat", "Number":
		return "number"
	case "tolower", "toLowerCase":
		return "lower"
	case "toupper", "toUpperCase":
		return "upper"
	case "strip":
		return "trim"
	case "sub", "gsub", "gensub", "replaceAll":
		return "replace"
	case "substring":
		return "substr"
	case "indexOf":
		return "index"
	case "includes":
		return "contains"
	case "startswith", "startsWith":
		return "starts_with"
	case "endswith", "endsWith":
		return "ends_with"
	case "search", "exec":
		return "match"
	case "findall", "finditer", "matchAll":
		return "find_all"
	case "append", "add":
		return "push"
	case "sorted", "asort":
		return "sort"
	case "reversed":
		return "reverse"
	case "dict", "Object":
		return "record"
	case "loads", "parse":
		return "parse_json"
	case "dumps", "stringify":
		return "to_json"
	case "urljoin", "URL":
		return "url"
	case "querySelectorAll", "css", "cssselect", "getElementsByTagName":
		return "select"
	case "querySelector", "select_one", "find":
		return "first"
	case "innerText", "get_text", "getText":
		return "text"
	case "textContent":
		return "raw_text"
	case "innerHTML", "html":
		return "inner_html"
	case "outerHTML":
		return "outer_html"
	case "tagName":
		return "tag"
	case "parentElement", "parentNode":
		return "parent"
	case "nextElementSibling", "find_next_sibling":
		return "next_sibling"
	case "previousElementSibling", "find_previous_sibling":
		return "prev_sibling"
	}
	return cmp.Or(webFunction(name), dataFunction(name))
}

func webFunction(name string) string {
	switch name {
	case "urlopen", "request", "Request", "http_get", "curl", "axios":
		return "fetch"
	case "FormRequest", "from_response", "submit_form":
		return "submit"
	case "urlretrieve", "wget":
		return "download"
	case "status_code", "statusCode":
		return "status"
	case "getenv", "getEnv":
		return "env"
	case "urlencode", "quote", "quote_plus", "encodeURI", "encodeURIComponent":
		return "url_encode"
	case "urldecode", "unquote", "unquote_plus", "decodeURI", "decodeURIComponent":
		return "url_decode"
	case "urlparse", "urlsplit", "parse_url", "parse_qs", "URLSearchParams":
		return "url_parts"
	case "BeautifulSoup", "fromstring", "parseFromString":
		return "parse_html"
	case "html2text", "markdownify", "turndown", "to_markdown":
		return "markdown"
	case "Readability", "readability", "extract_article":
		return "article"
	}
	return ""
}

func dataFunction(name string) string {
	switch name {
	case "typeof", "isinstance", "isArray", "isarray":
		return "type"
	case "getpath", "pluck":
		return "dig"
	case "strftime", "toISOString", "toLocaleDateString":
		return "format_date"
	case "strptime", "fromisoformat", "parse_date", "Date":
		return "date"
	case "today", "utcnow":
		return "now"
	case "mktime", "getTime":
		return "timestamp"
	case "html_unescape", "html_entity_decode":
		return "unescape"
	case "atob", "b64decode":
		return "base64_decode"
	case "hash", "md5", "sha1", "hexdigest":
		return "sha256"
	case "slugify", "secure_filename":
		return "file_name"
	case "read", "read_text", "readFile", "readFileSync", "file_get_contents":
		return "read_file"
	case "write_text", "writeFile", "writeFileSync", "file_put_contents":
		return "write_file"
	case "read_csv", "DictReader":
		return "parse_csv"
	}
	return ""
}

// Member returns the HAWK form of receiver.member, where that is not a plain call.
func Member(receiver, member string) string {
	switch member {
	case "getAttribute", "attr", "attrs", "attrib":
		return receiver + `["href"], with the attribute's name`
	case "className", "classList":
		return receiver + `["class"]`
	case "hasAttribute", "has", "hasOwnProperty":
		return "exists(" + receiver + "[key])"
	case "forEach", "items", "entries", "map", "filter", "each":
		return "for (k, v in " + receiver + ") { ... }"
	case "group":
		return receiver + "[1]"
	case "test":
		return "s ~ /regex/"
	case "headers":
		return "header(" + receiver + ", name)"
	case "json":
		return "parse_json(body(" + receiver + "))"
	case "to_csv", "to_excel", "writerow":
		return `emit(record, "out.csv") for each record; the extension chooses the format`
	case "find_all":
		return `select(` + receiver + `, "selector"), or find_all(s, /regex/) for text`
	}
	return ""
}

// IsCommonKey reports whether x.name is more likely to read an attribute or a field of JSON
// than to mean the built-in of that name.
func IsCommonKey(name string) bool {
	return name == "type" || name == "date" || name == "download" || name == "metadata" || name == "schema"
}

// IsModule reports whether name is a module or a global object, which HAWK has no need of.
func IsModule(name string) bool {
	switch name {
	case "console", "Math", "math", "JSON", "json", "Object", "re", "sys", "Array", "Date",
		"base64", "csv", "datetime", "dateutil", "fs", "hashlib", "html", "os", "pd",
		"process", "scrapy", "time", "urllib":
		return true
	}
	return isHTTPClient(name)
}

func isHTTPClient(name string) bool {
	return name == "requests" || name == "httpx" || name == "session" || name == "axios"
}

// ModuleMember returns the HAWK form of module.member, where the member's name alone would mislead.
func ModuleMember(module, member string) string {
	switch {
	case isHTTPClient(module) && member == "get":
		return "fetch(link), which gives the root element of the page"
	case isHTTPClient(module) && member == "post":
		return `fetch(link, {"form": fields}) or fetch(link, {"json": data}); ` +
			`for a form on a page, submit(form, fields)`
	case isHTTPClient(module):
		return `fetch(link, options), with "method" among the options; all requests share their cookies`
	case module == "os" && member == "environ", module == "process" && member == "env":
		return `env("NAME"), or env("NAME", fallback)`
	case module == "time" && member == "time", module == "Date" && member == "now":
		return "timestamp(now()), for the seconds since 1970"
	case (module == "Date" || module == "dateutil") && member == "parse":
		return "date(s)"
	case module == "csv" && member == "reader":
		return "parse_csv(read_file(path))"
	}
	return ""
}

// Call returns a hint for a call of a function that HAWK has in another form.
func Call(name string) string {
	switch name {
	case "attr", "getAttribute":
		return `an attribute is read like a table's entry: this["href"]`
	case "range":
		return "write for (i = 0; i < n; i++)"
	case "enumerate":
		return "write for (i, v in t)"
	case "list", "set", "Array":
		return "an empty table is {}"
	case "time", "systime":
		return "the time is now(), and the seconds since 1970 are timestamp(now())"
	case "post":
		return "write " + ModuleMember("requests", "post")
	case "sleep":
		return "requests are spaced out already; --delay sets how far"
	case "not":
		return "write !(...)"
	case "open":
		return `open("page.html") stands at the top of the program, before every section; ` +
			"for other files, write read_file(path), write_file(path, s) or emit(record, path)"
	}
	return ""
}

// Arguments returns a hint for a built-in that is called as its namesake in another language is.
func Arguments(name string) string {
	switch name {
	case "emit":
		return `a record is one table: emit({"name": a, "price": b}), or emit({a, b}) for a row with no header`
	case "find_all":
		return `find_all searches text; for elements, write select("selector")`
	case "split":
		return `to split into words, write split(s, /\s+/)`
	case "url":
		return `the address of the page is source(), and of a link url(this["href"])`
	case "get":
		return "get reads a table; for a path of keys, write dig(x, key, ...), and for a page, fetch(link)"
	case "fetch", "submit":
		return `options and fields go in one table, as in fetch(link, {"query": {"page": 2}})`
	case "join", "match":
		return "the subject comes first, as in join(list, \", \") and match(s, /regex/)"
	case "contains":
		return "contains looks in a string; to look values up, make them keys and test with k in t"
	}
	return ""
}

// Variable returns a hint for a variable or keyword that HAWK does not have.
func Variable(name string) string {
	switch strings.ToLower(name) {
	case "true":
		return "write true, in lower case"
	case "false":
		return "write false, in lower case"
	case "null", "none", "nil", "undefined":
		return "a missing value is null; to test whether something was found, write exists(x)"
	}
	switch name {
	case "href", "src", "alt", "class":
		return `an attribute is this["` + name + `"]`
	case "self":
		return "the matched element or text is this"
	case "NR", "FNR":
		return "count matches yourself: BEGIN { n = 0 } [ ] { n++ }"
	case "NF", "FS":
		return `the words of a line are split(text(), /\s+/)`
	case "OFS", "ORS":
		return "for separated values, write emit({a, b}) and run with -o csv or -o tsv"
	case "FILENAME":
		return "the current input's name is source()"
	case "ENVIRON":
		return `a variable of the environment is env("NAME")`
	case "getline":
		return `the lines of a file are split(read_file(path), "\n")`
	case "ARGV":
		return "pass values in with -v name=value"
	case "next":
		return "continue goes to the next match"
	case "nextfile":
		return "break ends this pattern for this document"
	case "pass":
		return "an empty block is { }"
	}
	return ""
}
