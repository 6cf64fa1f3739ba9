package smtlib_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/smtlib"
)

func ExampleInterpreter() {
	const script = `
		(declare-const x Int)
		(assert (< 2 x 4))
		(check-sat)
		(get-value (x))`
	interpreter := smtlib.NewInterpreter(os.Stdout, smtlib.Options{})
	if err := interpreter.Run(context.Background(), "example.smt2", strings.NewReader(script)); err != nil {
		log.Fatal(err)
	}

	// The script's symbols and its model can be used from Go.
	double, err := interpreter.ParseTerm("(* 2 x)")
	if err != nil {
		log.Fatal(err)
	}
	model, err := interpreter.Solver().Model()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Eval(double))
	// Output:
	// sat
	// ((x 3))
	// 6
}

func ExampleParseTerm() {
	s := sooth.New()
	x := s.Func("x", nil, sooth.IntSort())
	positive, err := smtlib.ParseTerm(s, "(> x 0)", x)
	fmt.Println(positive == s.Gt(x.Call(), s.Int(0)), err)
	// Output: true <nil>
}
