// Package builtin declares the built-in functions, a file per topic.
//
// Each is declared once, as a [Func]: its name, a line of doc, an example, and
// one or more forms, each a signature with its implementation. The checker
// reads the signatures, the evaluator calls the implementations, and the
// reference page is generated from all of it. The declarations are plain data,
// so they cost nothing at start-up.
package builtin

//go:generate go test -run TestReferenceIsCurrent . -update

import (
	"iter"
	"strings"

	"hawk/internal/value"
)

// A Func is a built-in function.
type Func struct {
	Name    string
	Doc     string // one line
	Forms   []Form
	Example Example

	Reserved bool // no program may declare a function of this name
	UsesThis bool // a call that is one argument short gets this as its first
	Mutates  bool // it changes its first argument, which must be a real table
	Effects  Effects

	// Check, if set, looks at a well-typed call before the run. With an error
	// it returns the index of the argument at fault.
	Check func(args []Arg) (int, error)
}

// A Form is one way to call a function. The checker takes the first form that
// the arguments fit. Where an argument is any and several might, the values
// decide at run time.
type Form struct {
	Sig string // see [Signature]
	Run func(c *Call) (value.Value, error)
}

// An Example is a program, the page that it reads, if any, and what it prints.
type Example struct {
	Page, Program, Output string
}

// String returns the program, with its page and its output in comments.
func (e Example) String() string {
	var b strings.Builder
	if e.Page != "" {
		b.WriteString("# page: " + e.Page + "\n")
	}
	b.WriteString(e.Program + "\n")
	for line := range strings.Lines(e.Output) {
		b.WriteString("# prints: " + line)
	}
	return b.String()
}

// A Topic is a section of the reference.
type Topic struct {
	Title string
	Funcs []Func
	Brief bool // the reference lists them without examples
}

// Topics returns the built-ins in the order of the reference.
func Topics() []Topic {
	return []Topic{
		{Title: "Core", Funcs: coreFuncs},
		{Title: "Reading elements", Funcs: elementFuncs},
		{Title: "Finding elements", Funcs: searchFuncs},
		{Title: "Documents and crawling", Funcs: documentFuncs},
		{Title: "Requests", Funcs: requestFuncs},
		{Title: "Steps in a page", Funcs: stepFuncs},
		{Title: "Reading from a tab", Funcs: tabFuncs},
		{Title: "Content of a page", Funcs: contentFuncs},
		{Title: "Strings", Funcs: stringFuncs},
		{Title: "Regexes", Funcs: regexFuncs},
		{Title: "Conversions", Funcs: conversionFuncs},
		{Title: "Dates", Funcs: dateFuncs},
		{Title: "URLs and encodings", Funcs: encodingFuncs},
		{Title: "Arithmetic", Funcs: mathFuncs},
		{Title: "Tables", Funcs: tableFuncs},
		{Title: "Sorting", Funcs: sortFuncs},
		{Title: "JSON", Funcs: jsonFuncs},
		{Title: "Files and the environment", Funcs: fileFuncs},
		{Title: "Watching", Funcs: watchFuncs},
		{Title: "Output", Funcs: outputFuncs},
		{Title: "Conversions of the 2015 manuals", Funcs: manualConversionFuncs, Brief: true},
	}
}

// All yields every built-in.
func All() iter.Seq[*Func] {
	return func(yield func(*Func) bool) {
		for _, topic := range Topics() {
			for i := range topic.Funcs {
				if !yield(&topic.Funcs[i]) {
					return
				}
			}
		}
	}
}

// Lookup returns the built-in of that name, or nil.
func Lookup(name string) *Func {
	for f := range All() {
		if f.Name == name {
			return f
		}
	}
	return nil
}
