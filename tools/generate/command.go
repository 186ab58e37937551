package main

import (
	"strings"

	"github.com/spf13/pflag"

	"hawk/internal/builtin"
	"hawk/internal/cli"
	"hawk/internal/cli/version"
)

// A command is all that the templates know of hawk.
type command struct {
	Summary, Version string
	Examples         []cli.Example
	Options          []option
	Topics           []builtin.Topic
}

// An option is a flag.
type option struct {
	Heading        string // that it is the first under, or ""
	Long, Short    string // without dashes
	Value          string // the name of its value, or "" if it takes none
	Usage, Default string
	Choices        []string
	TakesFile      bool
	Repeats        bool
}

// Spellings returns the ways to write the option, with their dashes.
func (o option) Spellings() []string {
	if o.Short == "" {
		return []string{"--" + o.Long}
	}
	return []string{"-" + o.Short, "--" + o.Long}
}

func describe() command {
	c := command{Summary: cli.Summary, Version: version.Number, Examples: cli.Examples(), Topics: builtin.Topics()}
	heading := ""
	cli.Flags(&cli.Options{}).VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		o := option{Long: f.Name, Short: f.Shorthand, Default: cli.Default(f), Choices: f.Annotations[cli.Choices]}
		if group := f.Annotations[cli.Group][0]; group != heading {
			heading = group
			o.Heading = group
		}
		o.Value, o.Usage = pflag.UnquoteUsage(f)
		_, o.TakesFile = f.Annotations[cli.TakesFile]
		o.Repeats = strings.HasSuffix(f.Value.Type(), "Array")
		c.Options = append(c.Options, o)
	})
	return c
}
