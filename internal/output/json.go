package output

import (
	"hawk/internal/data/json"
	"hawk/internal/value"
)

// A jsonFormat also takes a record that is JSON already, and does not keep it.
type jsonFormat interface {
	emitJSON(record []byte)
}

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
	f.writeLine(line)
	return nil
}

func (f *jsonLines) emitJSON(record []byte) { f.writeLine(append(f.line[:0], record...)) }

func (f *jsonLines) writeLine(line []byte) {
	f.line = append(line, '\n')
	f.out.write(f.line)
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
	line, err := json.Append(f.lead(), t.Value())
	if err != nil {
		return err
	}
	f.writeLine(line)
	return nil
}

func (f *jsonArray) emitJSON(record []byte) { f.writeLine(append(f.lead(), record...)) }

// lead returns what comes before the next record.
func (f *jsonArray) lead() []byte {
	if f.started {
		return append(f.line[:0], ",\n"...)
	}
	return append(f.line[:0], "[\n"...)
}

func (f *jsonArray) writeLine(line []byte) {
	f.out.write(line)
	f.line = line
	f.started = true
	f.pending = true
}

func (f *jsonArray) end() {
	f.out.endLine()
	if !f.started {
		f.out.writeString("[")
	}
	f.out.writeString("]\n")
}
