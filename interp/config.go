package interp

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"hawk/internal/cli/version"
	"hawk/internal/input"
	"hawk/internal/page"
)

// A Config says what one run reads and where it writes. Each field has the
// meaning of the hawk flag of the same name, and its zero value is the default.
type Config struct {
	// Inputs are files, folders, archives, URLs, and "-" for Stdin.
	// With none, and no FilesFrom, see [Program.DefaultInputs].
	Inputs    []string
	FilesFrom string
	Vars      map[string]string // for the variables declared to Compile; a missing one is ""

	Stdin  io.Reader // nil is empty
	Stdout io.Writer // nil discards
	Stderr io.Writer // for warn(), Explain and the default Warn; nil discards

	// Warn is told of what does not stop the run: a warning, an input that
	// failed, an error under KeepGoing. By default it writes to Stderr.
	Warn func(error)
	// Progress, if set, is told the counts of inputs after each one.
	Progress func(read, failed, queued int)

	Format   string // of emit
	Table    string // that the format "sql" fills
	RawCells bool
	Terminal bool // Stdout is one: flush each line, and escape control characters

	// State is the path of a file that remembers the records of earlier runs, so that only changes are written.
	State   string
	Key     []string
	Ignore  []string
	Changes []string // of "new", "changed" and "removed"
	Accept  bool

	Encoding string
	Syntax   string // "html" or "xml", the --input flag
	Base     string
	MaxSize  int64 // in bytes
	Jobs     int

	SkipBadRecords bool

	KeepGoing    bool
	RequireMatch bool
	Explain      bool
	Examples     []string // for [Outline], each "NAME=TEXT" or "TEXT"

	Web *Web // nil is DefaultWeb()

	// Allow grants the program powers beyond reading its inputs and writing its output.
	Allow Permissions
}

// Permissions are the powers that a [Config] grants. The zero value grants none, and the hawk command grants all.
// A call that lacks its permission is a run-time error.
type Permissions struct {
	Fetch       bool // fetch, submit, and the built-ins that work a page in a browser
	Download    bool // download, which makes requests and adds files
	ReadFiles   bool // read_file
	WriteFiles  bool // write_file, screenshot, and emit with a path
	Environment bool // env, and SOURCE_DATE_EPOCH for now
}

// Web says how URLs are fetched and followed. Start from [DefaultWeb]: here zero means zero, or no limit.
type Web struct {
	UserAgent    string
	Headers      []string // each "Name: value"
	Timeout      time.Duration
	Retries      int
	Delay        time.Duration
	MaxPages     int
	IgnoreRobots bool
	AllowHosts   []string
	Record       string        // the path of an archive to write
	Connections  int           // 0 is 1
	Cache        string        // the path of an archive that answers requests, and keeps new answers
	MaxAge       time.Duration // after which an answer in the Cache is asked for again; 0 is never
	Offline      bool
	Cookies      string // the path of a Netscape cookie file
	Auth         string // the path of a login to start from, and to save
	CACert       string // the path of the certificates to trust
	Insecure     bool

	// Render runs the scripts of each page in a browser, as HAWK_BROWSER and HAWK_BROWSER_FLAGS say.
	// Each of the other three implies it, and so does a program that works its pages.
	Render  bool
	WaitFor string // a selector
	Scroll  int
	Show    bool
}

// DefaultWeb returns the settings of the hawk command with no flags.
func DefaultWeb() *Web {
	return &Web{
		UserAgent:   "hawk/" + version.Number,
		Timeout:     input.DefaultTimeout,
		Retries:     input.DefaultRetries,
		Delay:       input.DefaultDelay,
		MaxPages:    input.DefaultMaxPages,
		Connections: 1,
	}
}

func (c *Config) inputOptions() (input.Options, error) {
	var syntax page.Syntax
	switch c.Syntax {
	case "":
	case "html":
		syntax = page.HTML
	case "xml":
		syntax = page.XML
	default:
		return input.Options{}, fmt.Errorf("--input is html or xml, not %q", c.Syntax)
	}
	web := cmp.Or(c.Web, DefaultWeb())
	o := input.Options{
		Names:          c.Inputs,
		FilesFrom:      c.FilesFrom,
		Stdin:          c.Stdin,
		Page:           page.Options{Encoding: c.Encoding, Syntax: syntax, Base: c.Base},
		MaxSize:        c.MaxSize,
		Jobs:           c.Jobs,
		SkipBadRecords: c.SkipBadRecords,
		Headers:        web.Headers,
		Timeout:        web.Timeout,
		Delay:          web.Delay,
		Retries:        web.Retries,
		MaxPages:       web.MaxPages,
		IgnoreRobots:   web.IgnoreRobots,
		AllowHosts:     web.AllowHosts,
		Record:         web.Record,
		UserAgent:      web.UserAgent,
		Connections:    web.Connections,
		Cache:          web.Cache,
		MaxAge:         web.MaxAge,
		Offline:        web.Offline,
		Cookies:        web.Cookies,
		CACert:         web.CACert,
		Insecure:       web.Insecure,
		Render:         web.Render,
		WaitFor:        web.WaitFor,
		Scroll:         web.Scroll,
		Show:           web.Show,
		Auth:           web.Auth,
	}
	return o, cmp.Or(o.Page.Validate(), o.Validate())
}
