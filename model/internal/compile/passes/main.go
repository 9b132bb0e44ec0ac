// Passes prints what each pass of the compiler makes of a model. It is for Lasso's developers.
//
//	go run ./model/internal/compile/passes model.dve
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/languages"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

func main() {
	if log.SetFlags(0); len(os.Args) != 2 {
		log.Fatal("usage: passes MODEL")
	}
	text, err := textio.ReadFile(os.Args[1], languages.MaxSourceBytes)
	if err != nil {
		log.Fatal(err)
	}
	m, err := languages.Read(&textio.Source{Name: os.Args[1], Text: text}, nil)
	if err != nil {
		log.Fatal(err)
	}
	show := func(pass string, result func() string) { fmt.Printf("== %s\n%s\n", pass, result()) }
	program, err := compile.New(m.System(), show)
	if err != nil {
		log.Fatal(err)
	}
	show("reduce, with no property", program.Reduce(reduce.Options{Level: reduce.KeepSafety}).System.String)
}
