package model_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

func Example() {
	m, err := model.Parse("hello.dve", `
		channel c;
		process Sender { state ready, done; init ready; trans ready -> done { sync c!42; }; }
		process Receiver { byte got; state ready, done; init ready; trans ready -> done { sync c?got; }; }
		system async;`, nil)
	if err != nil {
		log.Fatal(err)
	}
	var edges explore.Edges
	if err := m.Post(m.Initial(), &edges); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.LabelName(edges.Labels[0]))
	fmt.Println(m.Action(edges.Labels[0])[1].Text)
	fmt.Println(m.Values(edges.Targets[:m.Words()]))
	// Output:
	// Sender: ready -> done, Receiver: ready -> done
	// ready -> done { sync c?got; }
	// [{Receiver->got 42}]
}

func ExampleParse_error() {
	_, err := model.Parse("typo.dve", "byte turn;\ninvariant fair: trun < 2;\nsystem async;", nil)
	if fault, ok := errors.AsType[*explore.InputError](err); ok {
		fmt.Printf("line %d, column %d: %s\n", fault.Line, fault.Column, fault.Message)
	}
	// Output:
	// line 2, column 17: no variable `trun`; did you mean `turn`?
}
