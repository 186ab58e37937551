package output

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A table that exists has the types that suited an earlier run, and both databases convert a value to its column's
// type in silence. So a script names the types that would change its values. PostgreSQL widens such a column.
// SQLite cannot, and rolls the transaction back.

// A sqlRisk is a set of the ways in which a column's type could change a value.
type sqlRisk uint8

const (
	riskFraction  sqlRisk = 1 << iota // PostgreSQL rounds it to an integer.
	riskLong                          // It is an integer that a double rounds.
	riskPrecise                       // SQLite rounds it when it makes text of it.
	riskNoNumber                      // It is text that PostgreSQL refuses as a number, or changes.
	riskLookalike                     // It is text, such as 007, that SQLite makes another number of.
)

// doubleDigits is how many significant digits survive a double, and how many SQLite writes.
const doubleDigits = 15

func integerRisk(n int64) sqlRisk {
	if n > 1<<53 || n < -1<<53 {
		return riskLong
	}
	return 0
}

func realRisk(literal string) sqlRisk {
	var risk sqlRisk
	if _, err := strconv.ParseInt(literal, 10, 64); err != nil {
		risk = riskFraction
	}
	if significantDigits(literal) > doubleDigits {
		risk |= riskPrecise
	}
	return risk
}

// textRisk lets text that is plainly a number into a column of numbers, as a table of the user's own may expect.
func textRisk(text string) sqlRisk {
	text = strings.TrimSpace(text)
	if strings.Trim(text, "0123456789.+-eE") != "" {
		return riskNoNumber
	}
	digits := strings.TrimPrefix(text, "-")
	padded := strings.HasPrefix(digits, "+") || len(digits) > 1 && digits[0] == '0' && digits[1] != '.'
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && !padded {
		return integerRisk(n)
	}
	switch _, err := strconv.ParseFloat(text, 64); {
	case errors.Is(err, strconv.ErrSyntax):
		return riskNoNumber
	case padded || strings.ContainsAny(text, "eE") || significantDigits(text) > doubleDigits:
		return riskNoNumber | riskLookalike
	}
	return riskFraction
}

func significantDigits(number string) int {
	mantissa, _, _ := strings.Cut(number, "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "-0"))
}

// widenColumns writes the statements with which PostgreSQL makes room for the rows.
func (f *sqlScript) widenColumns() {
	const integers, doubles = "'smallint', 'integer', 'bigint'", "'real', 'double precision'"
	for i, name := range f.names {
		narrow, wide := "", "NUMERIC"
		switch risk := f.risks[i]; {
		case risk&riskNoNumber != 0:
			narrow, wide = "'bigint', 'double precision', 'numeric'", "TEXT"
		case risk&riskFraction != 0 && risk&riskLong != 0:
			narrow = integers + ", " + doubles
		case risk&riskFraction != 0:
			narrow = integers
		case risk&riskLong != 0:
			narrow = doubles
		default:
			continue
		}
		// A double that went straight to NUMERIC would keep only 15 digits.
		block := fmt.Sprintf("BEGIN IF pg_typeof((SELECT t.%[2]s FROM %[1]s t LIMIT 0))::TEXT IN (%[3]s) THEN "+
			"ALTER TABLE %[1]s ALTER %[2]s TYPE %[4]s USING %[2]s::TEXT::%[4]s; "+
			"RAISE NOTICE 'the column %% is now %[4]s', %[5]s; END IF; END",
			f.table, name, narrow, wide, quoteString(name))
		f.out.writeString(postgresOnly + "DO " + quoteString(block) + ";\n")
	}
}

// checkColumns writes the statements with which SQLite takes the rows back if it has changed one.
// They come last, since its shell goes on after an error.
func (f *sqlScript) checkColumns() {
	for i, name := range f.names {
		var narrow []string
		if f.risks[i]&(riskLong|riskLookalike) != 0 {
			narrow = append(narrow, "'DOUBLE PRECISION', 'REAL'")
		}
		if f.risks[i]&riskLookalike != 0 {
			narrow = append(narrow, "'BIGINT', 'NUMERIC', 'BOOLEAN'")
		}
		if f.risks[i]&riskPrecise != 0 {
			narrow = append(narrow, "'TEXT'")
		}
		if narrow == nil {
			continue
		}
		message := "no rows were added, since the type of the column " + name + " would change a value"
		f.sqliteOnly(fmt.Sprintf("CREATE TEMP TABLE hawk_check (a CONSTRAINT %s CHECK (0)); "+
			"INSERT OR ROLLBACK INTO temp.hawk_check SELECT 1 FROM pragma_table_info(%s) "+
			"WHERE name = %s COLLATE NOCASE AND upper(type) IN (%s); DROP TABLE IF EXISTS temp.hawk_check;",
			quoteName(strings.ReplaceAll(message, "*", "_")), nameAsString(f.table), nameAsString(name),
			strings.Join(narrow, ", ")))
	}
}

// sqliteOnly hides statements from PostgreSQL, in a comment that ends early for SQLite. They must hold no "*".
func (f *sqlScript) sqliteOnly(statements string) {
	f.out.writeString("/* for SQLite /* */ " + statements + " -- */\n")
}

// nameAsString turns a quoted name into an expression for its text, which cannot open or close a comment.
func nameAsString(quoted string) string {
	name := strings.ReplaceAll(quoted[1:len(quoted)-1], `""`, `"`)
	return strings.ReplaceAll(quoteString(name), "*", "' || char(42) || '")
}
