// Package habit knows the HAWK for names that people bring from AWK, Python, JavaScript and the tools that drive a
// browser, so that an error can show it. Each function returns "" for a name it does not know.
package habit

import (
	"cmp"
	_ "embed"
	"strings"

	"hawk/internal/text/hint"
)

// habits holds tables for [hint.For]. Each starts with its title in brackets.
//
//go:embed habits.tsv
var habits string

func lookup(title, name string) string {
	_, table, _ := strings.Cut(habits, "\n["+title+"]")
	table, _, _ = strings.Cut(table, "\n[")
	return hint.For(name, table)
}

// Function returns the built-in that does the job of another language's function or method.
func Function(name string) string { return lookup("functions", name) }

// Member returns the HAWK form of receiver.member, where that is not a plain call.
func Member(receiver, member string) string {
	return cmp.Or(ModuleMember(receiver, member), strings.ReplaceAll(lookup("members", member), "$receiver", receiver))
}

// IsCommonKey reports whether x.name is more likely to read an attribute or a field of JSON
// than to mean the built-in of that name.
func IsCommonKey(name string) bool { return lookup("keys", name) != "" }

// IsModule reports whether name is a module or a global object, which HAWK has no need of.
func IsModule(name string) bool { return lookup("modules", name) != "" }

// ModuleMember returns the HAWK form of module.member, where the member's name alone would mislead.
func ModuleMember(module, member string) string {
	module = cmp.Or(lookup("modules", module), module)
	return cmp.Or(lookup("qualified", module+"."+member), lookup("qualified", module+".*"))
}

// Browser returns a hint for a function or a method of a tool that drives a browser.
func Browser(name string) string { return lookup("browsers", name) }

// Call returns a hint for a call of a function that HAWK has in another form.
func Call(name string) string { return cmp.Or(lookup("calls", name), Browser(name)) }

// Arguments returns a hint for a built-in that is called as its namesake in another language is.
func Arguments(name string) string { return lookup("arguments", name) }

// Variable returns a hint for a variable or keyword that HAWK does not have.
func Variable(name string) string {
	return cmp.Or(lookup("constants", strings.ToLower(name)), lookup("variables", name))
}

// Statement returns a hint for a word that starts a statement in another language.
func Statement(word string) string { return lookup("statements", word) }
