// Package cli defines the command line of hawk, once: the command parses it from
// here, and the help, the man page and the shell completions are made from it.
package cli

import (
	"io"
	"strings"

	"github.com/spf13/pflag"

	"hawk/internal/input"
	"hawk/internal/output"
	"hawk/internal/watch"
	"hawk/interp"
)

// Options is what the flags say.
type Options struct {
	Text, File string // -e and -f
	Vars       []string
	Check      bool
	Outline    bool
	SignIn     string // a URL
	Help       bool
	Usage      bool // -h
	Version    bool
	Reference  bool
	Config     interp.Config
}

// Annotations of a flag, for the help and the completions.
const (
	Choices   = "choices" // the values that it takes
	TakesFile = "file"    // present if its value is a path
	Group     = "group"   // the heading that it stands under
)

// Flags returns the flags, in the order of the help, bound to o. In each usage
// text, the word in backquotes names the flag's value.
func Flags(o *Options) *pflag.FlagSet {
	o.Config.Web = interp.DefaultWeb()
	o.Config.MaxSize = input.DefaultMaxSize
	o.Config.Allow = interp.Permissions{
		Fetch: true, Download: true, ReadFiles: true, WriteFiles: true, Environment: true,
	}
	f := pflag.NewFlagSet("hawk", pflag.ContinueOnError)
	f.SortFlags = false
	f.SetOutput(io.Discard)
	for _, group := range []struct {
		heading string
		declare func(*pflag.FlagSet, *Options)
	}{
		{"The program", programFlags},
		{"Output", outputFlags},
		{"Watching for changes", watchFlags},
		{"Finding selectors", adviceFlags},
		{"Inputs", inputFlags},
		{"Requests", requestFlags},
		{"Crawling", crawlFlags},
		{"Pages that scripts build", renderFlags},
		{"Help", helpFlags},
	} {
		group.declare(f, o)
		f.VisitAll(func(flag *pflag.Flag) {
			if flag.Annotations == nil {
				flag.Annotations = map[string][]string{Group: {group.heading}}
			}
		})
	}
	f.Lookup("format").Annotations[Choices] = output.Formats()
	f.Lookup("changes").Annotations[Choices] = watch.Kinds()
	f.Lookup("input").Annotations[Choices] = []string{"html", "xml"}
	f.VisitAll(func(flag *pflag.Flag) {
		if strings.Contains(flag.Usage, "`FILE`") {
			flag.Annotations[TakesFile] = nil
		}
	})
	return f
}

func programFlags(f *pflag.FlagSet, o *Options) {
	f.StringVarP(&o.Text, "source", "e", "", "the program is `TEXT`")
	f.StringVarP(&o.File, "file", "f", "", "the program is in `FILE`")
	f.StringArrayVarP(&o.Vars, "var", "v", nil, "set a string global, as `NAME=VALUE`")
	f.BoolVar(&o.Check, "check", false, "compile the program, and do not run it")
	f.BoolVar(&o.Config.KeepGoing, "keep-going", false, "after a run-time error, go on to the next document")
	f.BoolVar(&o.Config.RequireMatch, "require-match", false, "exit with status 3 if a pattern never matched")
}

func outputFlags(f *pflag.FlagSet, o *Options) {
	c := &o.Config
	formats := output.Formats()
	f.StringVarP(&c.Format, "format", "o", formats[0], "`FORMAT`: "+strings.Join(formats, " "))
	f.StringVar(&c.Table, "table", "records", "the `NAME` of the table that -o sql fills")
	f.BoolVar(&c.RawCells, "raw-cells", false, "do not guard cells that a spreadsheet would run")
}

func watchFlags(f *pflag.FlagSet, o *Options) {
	c := &o.Config
	f.StringVar(&c.State, "state", "", "emit only what differs from the records in `FILE`")
	f.StringSliceVar(&c.Key, "key", nil, "the `FIELDS` that identify a record (all of them)")
	f.StringSliceVar(&c.Ignore, "ignore", nil, "do not compare these `FIELDS`")
	f.StringSliceVar(&c.Changes, "changes", nil, "`KINDS` to emit: new,changed,removed (new,changed)")
	f.BoolVar(&c.Accept, "accept", false, "take a run that looks broken as it is")
}

func adviceFlags(f *pflag.FlagSet, o *Options) {
	f.BoolVar(&o.Outline, "outline", false, "show a page's lists and tables, and a starter program")
	f.StringArrayVar(&o.Config.Examples, "example", nil, "with --outline, find items like `NAME=TEXT`")
	f.BoolVar(&o.Config.Explain, "explain", false, "say what each pattern matched, or why it did not")
}

func inputFlags(f *pflag.FlagSet, o *Options) {
	c := &o.Config
	f.StringVar(&c.FilesFrom, "files-from", "", "also read the paths and URLs listed in `FILE`, or -")
	f.StringVar(&c.Encoding, "encoding", "", "decode every page as `LABEL`, such as shift_jis")
	f.StringVar(&c.Syntax, "input", "", "parse every page as `SYNTAX`: html or xml")
	f.StringVar(&c.Base, "base", "", "resolve the links of a saved page against `URL`")
	f.Var((*size)(&c.MaxSize), "max-size", "refuse a document over `SIZE`")
	f.BoolVar(&c.SkipBadRecords, "skip-bad-records", false, "only warn of a bad record in an archive")
	f.VarP((*count)(&c.Jobs), "jobs", "j", "work on `N` inputs at once (one per core)")
}

func requestFlags(f *pflag.FlagSet, o *Options) {
	web := o.Config.Web
	f.StringArrayVarP(&web.Headers, "header", "H", nil, "send `HEADER`, as 'Name: value', to the hosts typed")
	f.StringVar(&web.Cookies, "cookies", "", "start from the Netscape cookies in `FILE`")
	f.StringVar(&web.Auth, "auth", "", "keep a login in `FILE`, from one run to the next")
	f.StringVar(&o.SignIn, "sign-in", "", "with --auth, open `URL` in a window to log in by hand")
	f.StringVar(&web.CACert, "cacert", "", "trust only the certificates in `FILE`")
	f.BoolVar(&web.Insecure, "insecure", false, "do not check certificates")
	f.Var((*duration)(&web.Timeout), "timeout", "give up on a request after `TIME`; 0 is never")
	f.Var((*count)(&web.Retries), "retries", "retry a busy or broken server `N` times")
}

func crawlFlags(f *pflag.FlagSet, o *Options) {
	web := o.Config.Web
	f.Var((*duration)(&web.Delay), "delay", "wait `TIME` between requests to a host")
	f.Var((*count)(&web.Connections), "connections", "follow `N` links to a host at once")
	f.Var((*count)(&web.MaxPages), "max-pages", "stop following links at `N` pages; 0 is never")
	f.StringArrayVar(&web.AllowHosts, "allow-host", nil, "also let links and requests lead to `HOST`")
	f.BoolVar(&web.IgnoreRobots, "ignore-robots", false, "follow links that robots.txt forbids")
	f.StringVar(&web.Cache, "cache", "", "answer from the archive `FILE`, and add what it lacks")
	f.Var((*age)(&web.MaxAge), "max-age", "ask again for cached answers older than `TIME`")
	f.BoolVar(&web.Offline, "offline", false, "make no request; what the cache lacks fails")
	f.StringVar(&web.Record, "record", "", "save every response in the archive `FILE`")
}

func renderFlags(f *pflag.FlagSet, o *Options) {
	web := o.Config.Web
	f.BoolVar(&web.Render, "render", false, "run each page's scripts first, in headless Chromium")
	f.StringVar(&web.WaitFor, "wait-for", "", "render, and wait until `SELECTOR` matches")
	f.Var((*count)(&web.Scroll), "scroll", "render, and scroll to the end up to `N` times")
	f.BoolVar(&web.Show, "show", false, "render, in a visible window")
}

func helpFlags(f *pflag.FlagSet, o *Options) {
	f.BoolVarP(&o.Usage, "usage", "h", false, "show the commonest flags")
	f.BoolVar(&o.Help, "help", false, "show every flag")
	f.BoolVar(&o.Reference, "reference", false, "show the language on one page, or the built-ins named")
	f.BoolVar(&o.Version, "version", false, "show the version")
}

// Default returns the default of a flag as the help shows it, or "" if it has none worth showing.
func Default(f *pflag.Flag) string {
	switch f.DefValue {
	case "false", "[]", "0", "0s":
		return ""
	}
	return f.DefValue
}
