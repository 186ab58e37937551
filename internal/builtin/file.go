package builtin

import (
	"errors"
	"io/fs"
	"weak"

	"hawk/internal/data/csv"
	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
	"hawk/internal/page/decode"
	"hawk/internal/value"
)

var fileFuncs = []Func{
	{
		Name: "read_file", Effects: Files,
		Doc:   "The text of [a file](files.md), decoded as an input is. If there is no such file, `fallback`.",
		Forms: []Form{{"(path string, fallback? string) string", readFile}},
		Example: Example{
			Program: `BEGIN { write_file("port.txt", "Leith"); print(read_file("port.txt")) }`,
			Output:  "Leith\n",
		},
	},
	{
		Name: "write_file", Effects: Files,
		Doc:   "Makes `s` the content of [a file](files.md), whole or not at all, and makes its folders.",
		Forms: []Form{{"(path string, s string)", writeFile}},
		Example: Example{
			Page:    "<h1>Tides</h1>",
			Program: `[@ h1 @] { write_file("notes/" + text() + ".txt", "6:10"); print(read_file("notes/Tides.txt")) }`,
			Output:  "6:10\n",
		},
	},
	{
		Name: "parse_csv", Effects: Output,
		Doc:   "The rows of [a CSV file](formats.md#reading-csv) as records of strings, keyed by its header.",
		Forms: []Form{{"(s string, separator? string) table table string", parseCSV}},
		Example: Example{
			Program: `BEGIN { print(parse_csv("port;berths\nLeith;012")) }`,
			Output:  `{{"port": "Leith", "berths": "012"}}` + "\n",
		},
	},
	{
		Name: "env", Effects: Environment,
		Doc:     "A variable of the environment. If it is not set, `fallback`, or else a run-time error.",
		Forms:   []Form{{"(name string, fallback? string) string", environmentVariable}},
		Example: Example{Program: `BEGIN { print(env("HOME_PORT", "Leith")) }`, Output: "Leith\n"},
	},
}

func readFile(c *Call) (value.Value, error) {
	if !c.Allow.ReadFiles {
		return none, notAllowed("read files", "ReadFiles")
	}
	path := c.Args[0].Str()
	if err := c.Emitted.BeforeRead(path); err != nil {
		return none, err
	}
	content, err := c.Files.Read(path, min(c.MaxSize, value.MaxString))
	if errors.Is(err, fs.ErrNotExist) && len(c.Args) > 1 {
		return c.Args[1], nil
	}
	if err != nil {
		return none, err
	}
	decoded, err := decode.Text(content, c.Encoding)
	if err != nil {
		return none, diag.Errorf("cannot read %s: %v", diag.Quote(path), err)
	}
	for _, warning := range decoded.Warnings {
		c.Host.Warning(path + ": " + warning)
	}
	return value.String(decoded.Text), nil
}

func writeFile(c *Call) (value.Value, error) {
	if !c.Allow.WriteFiles {
		return none, notAllowed("write files", "WriteFiles")
	}
	path, text := c.Args[0].Str(), c.Args[1].Str()
	if err := c.Emitted.BeforeWrite(path); err != nil {
		return none, err
	}
	if err := c.Files.Write(path, text); err != nil {
		return none, err
	}
	doc := c.Host.Document()
	if doc == nil {
		return none, nil
	}
	if earlier, lost := c.Files.Overwrote(path, text, files.Author{ID: weak.Make(doc), Name: doc.Source()}); lost {
		c.Host.Doubt(c, diag.Errorf("write_file replaced %.200q, which this run wrote for %.200s", path, earlier).
			Hintf("give each document a path of its own, or collect the text and write it in END"))
	}
	return none, nil
}

func parseCSV(c *Call) (value.Value, error) {
	text := c.Args[0].Str()
	separator := ""
	if len(c.Args) > 1 {
		separator = c.Args[1].Str()
		if err := csv.CheckSeparator(separator); err != nil {
			return none, err
		}
	}
	sheet, err := csv.Parse(text, separator)
	if err != nil {
		return none, err
	}
	for _, warning := range sheet.Warnings {
		c.Host.Warning(warning)
	}
	keys := make([]value.Key, len(sheet.Header))
	for i, name := range sheet.Header {
		keys[i] = value.StringKey(value.Detach(name, text))
	}
	records := make([]value.Value, len(sheet.Rows))
	for i, cells := range sheet.Rows {
		record := value.NewObject(value.KindString.Type(), len(keys))
		for column, cell := range cells {
			record.Add(keys[column], value.String(value.Detach(cell, text)))
		}
		records[i] = record.Value()
	}
	return value.NewList(value.TableOf(value.KindString.Type()), records).Value(), nil
}
