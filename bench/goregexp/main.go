// Goregexp prints each match of a regex in the files named, as found by Go's regexp:
//
//	goregexp REGEX FILE...
package main

import (
	"bufio"
	"log"
	"os"
	"regexp"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: goregexp REGEX FILE...")
	}
	re, err := regexp.Compile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	out := bufio.NewWriterSize(os.Stdout, 64<<10)
	for _, path := range os.Args[2:] {
		page, err := os.ReadFile(path)
		if err != nil {
			log.Fatal(err)
		}
		for _, match := range re.FindAll(page, -1) {
			out.Write(match) // Flush reports any error
			out.WriteByte('\n')
		}
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}
