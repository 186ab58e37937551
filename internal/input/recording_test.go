package input

import "testing"

func TestFileThatARunIsWritingIsLeftAlone(t *testing.T) {
	inFolder(t, nil)
	first := openSession(t, Options{Cache: "c.warc", Record: "r.warc"})
	defer first.Close()
	expect(t, run(t, Options{Record: "c.warc"}), "open: --record c.warc: another hawk is using that file")
	expect(t, run(t, Options{Record: "r.warc"}), "open: --record r.warc: another hawk is using that file")
	expect(t, run(t, Options{Cache: "r.warc"}), "open: --cache r.warc: another hawk is using this cache")
}
