package value

import "hawk/internal/lang/diag"

// The limits end a runaway program with an error before it takes the machine's memory.
const (
	MaxString  = 1 << 29 // bytes in a string
	MaxEntries = 1 << 25 // entries in a table
	MaxDepth   = 10_000  // tables inside each other, when written out
)

// TooLong returns the error for a string past [MaxString].
func TooLong() *diag.Error {
	return diag.Errorf("this string would be longer than the limit of %d MiB", MaxString>>20)
}

// TooMany returns the error for a table past [MaxEntries].
func TooMany() *diag.Error {
	return diag.Errorf("this table would have more than the limit of %d entries", MaxEntries)
}

// Overflow returns the warning for an int that has wrapped around.
func Overflow() *diag.Error {
	return diag.Errorf("int overflow; the result has wrapped around").
		Hintf("an int has 32 bits; for larger numbers use doubles, by starting from 0.0 or with double(n)")
}
