package interp_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"hawk/interp"
)

func Example() {
	program, err := interp.Compile("links.hawk", `
		[@ a @] { emit({"site": site, "name": text(), "link": url(this["href"])}) }
	`, "site")
	if err != nil {
		log.Fatal(err)
	}
	err = program.Run(context.Background(), interp.Config{
		Stdin:  strings.NewReader(`<a href="/owls">Owls</a> <a href="kites">Kites</a>`),
		Stdout: os.Stdout,
		Vars:   map[string]string{"site": "birds"},
		Base:   "https://example.com/guide/",
		Format: "csv",
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// site,name,link
	// birds,Owls,https://example.com/owls
	// birds,Kites,https://example.com/guide/kites
}

func ExampleProgram_Run_deadline() {
	program, err := interp.Compile("endless.hawk", `BEGIN { while (1) {} }`)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	fmt.Println(program.Run(ctx, interp.Config{}))
	// Output: context deadline exceeded
}
