package output

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"hawk/internal/data/header"
	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// These are PostgreSQL's limits, which are below SQLite's.
const (
	maxSQLColumns = 1600
	maxSQLName    = 63 // bytes
)

// postgresOnly hides the rest of a line from SQLite. Comments nest in PostgreSQL, so there the comment ends at the
// second "*/". In SQLite it ends at the first, and "--" starts another.
const postgresOnly = "/* for PostgreSQL /* */ -- */ "

// sqlScript writes one transaction for SQLite and PostgreSQL. The type of a column
// depends on all its values, so the rows wait in a spool until the end.
type sqlScript struct {
	out     *sink
	warn    func(msg string)
	table   string // quoted
	columns columns
	names   []string        // of the columns, quoted
	taken   map[string]bool // the same names, unquoted and in lower case
	kinds   []sqlKind       // of the values that each column has had
	risks   []sqlRisk       // that those values run in a table that exists
	rows    spool
	cells   []sqlCell
	line    []byte
	metNUL  bool
}

// A sqlCell is a value as a literal. The zero value is NULL.
type sqlCell struct {
	kind    sqlKind
	literal string
	risk    sqlRisk
}

// A sqlKind is a set of the kinds of values.
type sqlKind uint8

const (
	sqlInteger sqlKind = 1 << iota
	sqlLong            // an integer that a double might round
	sqlReal
	sqlBoolean
	sqlText
)

func newSQLScript(out *sink, o Options) *sqlScript {
	f := &sqlScript{out: out, warn: o.Warn, table: quoteName(cmp.Or(o.Table, defaultTable)), taken: map[string]bool{}}
	f.columns = columns{widens: true, limit: maxSQLColumns}
	for _, name := range [...]string{"tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"} {
		f.taken[name] = true // Every table in PostgreSQL has these.
	}
	return f
}

const defaultTable = "records"

func checkTableName(name string) error {
	switch {
	case len(name) > maxSQLName || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("--table takes a name of at most %d bytes, with no control character", maxSQLName)
	case ascii.HasPrefixFold(name, "sqlite_"):
		return fmt.Errorf("--table cannot be %q: SQLite keeps such names for itself", name)
	}
	return nil
}

// print makes comments of text, which may come from a page and must not run.
func (f *sqlScript) print(text []byte) {
	for line := range strings.Lines(string(text)) {
		if !f.out.midLine {
			f.out.writeString("-- ")
		}
		f.out.write(appendForTerminal(nil, []byte(line)))
	}
}

func (f *sqlScript) emit(t *value.Table) error {
	cells, err := layOut(&f.columns, f.cells, t, f.cell)
	if err != nil || !f.columns.started() {
		return err
	}
	if len(cells) == 0 {
		cells = append(cells, sqlCell{}) // An empty list is a row of NULLs.
	}
	for len(f.names) < len(cells) {
		f.addColumn()
	}
	line := append(append(f.line[:0], "INSERT INTO "...), f.table...)
	separator := " ("
	for _, name := range f.names[:len(cells)] {
		line = append(append(line, separator...), name...)
		separator = ", "
	}
	separator = ") VALUES ("
	for i, cell := range cells {
		line = append(append(line, separator...), cmp.Or(cell.literal, "NULL")...)
		separator = ", "
		f.kinds[i] |= cell.kind
		f.risks[i] |= cell.risk
	}
	f.cells = cells
	f.line = append(line, ");\n"...)
	return f.rows.add(f.line)
}

// addColumn names the next column after its key, as nearly as both databases allow.
func (f *sqlScript) addColumn() {
	key := header.Numbered(len(f.names))
	if !f.columns.lists {
		key = f.columns.header[len(f.names)]
	}
	stem := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, cmp.Or(key, header.Numbered(len(f.names))))
	name := truncate(stem, maxSQLName)
	for n := 2; f.taken[ascii.Lower(name)]; n++ {
		suffix := "_" + strconv.Itoa(n)
		name = truncate(stem, maxSQLName-len(suffix)) + suffix
	}
	if name != key {
		f.warn(fmt.Sprintf("the key %s cannot name a column in SQL, so its column is %q", diag.Quote(key), name))
	}
	f.taken[ascii.Lower(name)] = true
	f.names = append(f.names, quoteName(name))
	f.kinds = append(f.kinds, 0)
	f.risks = append(f.risks, 0)
}

// truncate returns the whole characters in the first size bytes of s.
func truncate(s string, size int) string { return strings.ToValidUTF8(s[:min(len(s), size)], "") }

func quoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func quoteString(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func (f *sqlScript) cell(v value.Value) (sqlCell, error) {
	switch v.Kind() {
	case value.KindNull:
		return sqlCell{}, nil
	case value.KindInt:
		return sqlCell{sqlInteger, v.String(), 0}, nil
	case value.KindBool:
		return sqlCell{sqlBoolean, strings.ToUpper(v.String()), 0}, nil
	case value.KindDouble:
		if cell, ok := sqlNumber(v); ok {
			return cell, nil
		}
	}
	text, err := cellText(v)
	return sqlCell{sqlText, f.quoteText(text), textRisk(text)}, err
}

// sqlNumber returns the literal for a double. It reports false for a number from JSON that only text can hold.
func sqlNumber(v value.Value) (sqlCell, bool) {
	if isLongInteger(v) {
		n, err := strconv.ParseInt(v.Spelling(), 10, 64)
		return sqlCell{sqlLong, v.Spelling(), integerRisk(n)}, err == nil
	}
	if math.IsNaN(v.Double()) || math.IsInf(v.Double(), 0) {
		return sqlCell{}, v.Spelling() == ""
	}
	literal := string(json.AppendDouble(nil, value.Double(v.Double())))
	return sqlCell{sqlReal, literal, realRisk(literal)}, true
}

func (f *sqlScript) quoteText(text string) string {
	if strings.Contains(text, "\x00") {
		if !f.metNUL {
			f.warn("SQL text cannot hold a NUL, so each is written as U+FFFD, first in " + diag.Quote(text))
		}
		f.metNUL = true
		text = strings.ReplaceAll(text, "\x00", "\ufffd")
	}
	literal := quoteString(text)
	if strings.Contains(text, "\r\n") {
		// The sqlite3 shell drops a CR that ends a line, even in a string. So a dot follows each CR until it is read.
		return "replace(" + strings.ReplaceAll(literal, "\r", "\r.") + ", '\r.', '\r')"
	}
	return literal
}

// columnType returns the type of a column whose values have the kinds in k.
func (k sqlKind) columnType() string {
	switch {
	case k == sqlText:
		return "TEXT"
	case k == sqlBoolean:
		return "BOOLEAN"
	case k == 0 || k&(sqlText|sqlBoolean) != 0:
		return postgresOnly + "TEXT\n" // In SQLite, a column with no type keeps each value as it is.
	case k&sqlReal == 0:
		return "BIGINT"
	case k&sqlLong == 0:
		return "DOUBLE PRECISION"
	}
	return "NUMERIC"
}

func (f *sqlScript) end() {
	f.out.endLine()
	f.out.writeString("BEGIN;\n")
	if len(f.names) > 0 { // SQLite has no table without columns.
		// Under other settings, a backslash or a byte of a character could end a string.
		f.out.writeString(postgresOnly + "SET LOCAL standard_conforming_strings = on;\n")
		f.out.writeString(postgresOnly + "SET LOCAL client_encoding = 'UTF8';\n")
		definitions := make([]string, len(f.names))
		for i, name := range f.names {
			definitions[i] = "\n  " + name + " " + f.kinds[i].columnType()
		}
		f.out.writeString("CREATE TABLE IF NOT EXISTS " + f.table + " (" + strings.Join(definitions, ",") + "\n);\n")
		f.widenColumns()
		f.out.fail(f.rows.drain(f.out))
		f.checkColumns()
	}
	f.out.writeString("COMMIT;\n")
}
