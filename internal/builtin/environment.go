package builtin

import (
	"os"
	"strconv"
	"strings"
	"time"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// lastSecond is the end of the year 9999, the last that ISO 8601 writes with four digits.
const lastSecond = 253402300799

// now returns the time in UTC, or that of SOURCE_DATE_EPOCH if the run may read the environment.
func (e *Env) now() (time.Time, error) {
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" || !e.Allow.Environment {
		return time.Now().UTC(), nil
	}
	seconds, err := strconv.ParseInt(epoch, 10, 64)
	if err != nil || seconds < 0 || seconds > lastSecond {
		return time.Time{}, diag.Errorf("SOURCE_DATE_EPOCH is %s, not the seconds since 1970", diag.Quote(epoch))
	}
	return time.Unix(seconds, 0).UTC(), nil
}

func environmentVariable(c *Call) (value.Value, error) {
	if !c.Allow.Environment {
		return none, notAllowed("read the environment", "Environment")
	}
	name := c.Args[0].Str()
	if text, ok := os.LookupEnv(name); ok {
		text = strings.ToValidUTF8(text, "\ufffd")
		if c.Web != nil {
			c.Web.Secrets().AddVariable(name, text)
		}
		return value.String(text), nil
	}
	if len(c.Args) > 1 {
		return c.Args[1], nil
	}
	return none, diag.Errorf("the environment has no variable %s", diag.Quote(name)).
		Hintf("export it, or give a fallback: env(%s, \"\")", diag.Quote(name))
}
