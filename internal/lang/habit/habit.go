// Package habit knows the HAWK for names that people bring from AWK, Python and
// JavaScript, so that an error can show it. Each function returns "" for a name it does not know.
package habit

import "strings"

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
	case "fetch", "urlopen":
		return "follow"
	case "querySelectorAll", "css", "getElementsByTagName":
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
	case "find_all":
		return `select(` + receiver + `, "selector"), or find_all(s, /regex/) for text`
	}
	return ""
}

// IsModule reports whether name is a module or a global object, which HAWK has no need of.
func IsModule(name string) bool {
	switch name {
	case "console", "Math", "math", "JSON", "json", "Object", "re", "sys":
		return true
	}
	return false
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
	case "type", "typeof", "isinstance":
		return "types are fixed before the run; to see what an any holds, write to_json(x)"
	case "not":
		return "write !(...)"
	case "open":
		return `open("page.html") stands at the top of the program, before every section`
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
	case "join", "match":
		return "the subject comes first, as in join(list, \", \") and match(s, /regex/)"
	case "contains":
		return "contains looks in a string; to look values up, make them keys and test with exists(t[k])"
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
	case "ARGV", "ENVIRON":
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
