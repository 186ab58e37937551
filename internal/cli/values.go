package cli

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// A count is a flag's whole number, not negative.
type count int

func (c *count) Type() string   { return "count" }
func (c *count) String() string { return strconv.Itoa(int(*c)) }

func (c *count) Set(s string) error {
	n, err := strconv.ParseUint(s, 10, 31)
	if err != nil {
		return errors.New("write a whole number, 0 or more")
	}
	*c = count(n)
	return nil
}

// A duration is a flag's length of time. A bare number is seconds, as for curl and sleep.
type duration time.Duration

func (d *duration) Type() string   { return "duration" }
func (d *duration) String() string { return time.Duration(*d).String() }

func (d *duration) Set(s string) error {
	if strings.Trim(s, "0123456789.") == "" {
		s += "s"
	}
	if days, rest, ok := strings.Cut(s, "d"); ok {
		n, err := strconv.ParseFloat(days, 64)
		if err == nil {
			s = strconv.FormatFloat(24*n, 'f', -1, 64) + "h" + rest
		}
	}
	parsed, err := time.ParseDuration(s)
	if err != nil || parsed < 0 {
		return errors.New("write a time such as 500ms, 2s, 1m, 12h or 7d")
	}
	*d = duration(parsed)
	return nil
}

// An age is a duration for which a given 0 means always, while the zero value means never.
type age time.Duration

func (a *age) Type() string   { return "duration" }
func (a *age) String() string { return time.Duration(*a).String() }

func (a *age) Set(s string) error {
	err := (*duration)(a).Set(s)
	*a = max(*a, 1)
	return err
}

// A size is a flag's number of bytes. K, M and G are powers of 1024, and KB, MB and GB of 1000.
type size int64

func (z *size) Type() string { return "size" }

func (z *size) String() string {
	if *z%(1<<20) == 0 {
		return strconv.FormatInt(int64(*z>>20), 10) + "MiB"
	}
	return strconv.FormatInt(int64(*z), 10)
}

func (z *size) Set(s string) error {
	unit := strings.TrimLeft(s, "0123456789.")
	n, err := strconv.ParseFloat(s[:len(s)-len(unit)], 64)
	n *= bytesIn(strings.ToLower(strings.TrimSpace(unit)))
	if err != nil || n < 1 || n > 1<<50 {
		return errors.New("write a size such as 500KiB, 64MiB or 1GiB")
	}
	*z = size(n)
	return nil
}

// bytesIn returns 0 for an unknown unit.
func bytesIn(unit string) float64 {
	switch unit {
	case "", "b":
		return 1
	case "k", "kib":
		return 1 << 10
	case "m", "mib":
		return 1 << 20
	case "g", "gib":
		return 1 << 30
	case "kb":
		return 1e3
	case "mb":
		return 1e6
	case "gb":
		return 1e9
	}
	return 0
}
