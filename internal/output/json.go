package output

import (
	"hawk/internal/data/json"
	"hawk/internal/value"
)

// jsonLines writes a record a line.
type jsonLines struct {
	out  *sink
	line []byte
}

func (f *jsonLines) print(text []byte) { f.out.write(text) }
func (f *jsonLines) end()              {}

func (f *jsonLines) emit(t *value.Table) error {
	line, err := json.Append(f.line[:0], t.Value())
	if err != nil {
		return err
	}
	f.line = append(line, '\n')
	f.out.write(f.line)
	return nil
}

// jsonArray writes one array, a record a line, as the records come.
type jsonArray struct {
	out     *sink
	line    []byte
	started bool
	pending bool // the last thing written is a record, whose line waits for a comma or the end
}

func (f *jsonArray) print(text []byte) {
	if f.pending {
		f.out.endLine()
		f.pending = false
	}
	f.out.write(text)
}

func (f *jsonArray) emit(t *value.Table) error {
	lead := "[\n"
	if f.started {
		lead = ",\n"
	}
	line, err := json.Append(append(f.line[:0], lead...), t.Value())
	if err != nil {
		return err
	}
	f.out.write(line)
	f.line = line
	f.started = true
	f.pending = true
	return nil
}

func (f *jsonArray) end() {
	f.out.endLine()
	if !f.started {
		f.out.writeString("[")
	}
	f.out.writeString("]\n")
}
