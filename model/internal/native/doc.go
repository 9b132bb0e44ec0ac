// Package native is the fast back end. It compiles plans and predicates to amd64 machine code that works
// directly on packed states. It needs Linux and the BMI1 and BMI2 instructions;
// elsewhere, or under the build tag purego, its constructors return nil and the
// caller uses package portable.
//
// The code only detects a run-time error. The caller then repeats the work with
// the portable evaluator to learn what went wrong.
//
// Start with run.go, which installs and calls the code. generator.go emits a plan, body.go
// an action's control flow, assign.go its statements and expr.go its expressions.
// assembler.go encodes the instructions.
package native
