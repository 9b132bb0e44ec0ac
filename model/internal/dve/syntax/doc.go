// Package syntax turns DVE text into a tree. It resolves no names; package check does.
//
// Start at grammar.go, which has the grammar as participle structs, and then read
// [Parse]. The parser has three layers over one stream of tokens (scan.go):
//
//   - A driver (parse.go) walks the file and hands participle one declaration, or one
//     line of a process, at a time (rule.go).
//   - Participle parses those by the structs, and calls back for expressions.
//   - Expressions (expr.go, operand.go) and transitions (transition.go, effect.go) are
//     parsed by hand.
//
// The reason is size. Generated models run to megabytes, nearly all of it guards, and
// participle needs all tokens of its input in memory, at 64 bytes each. So the body of
// a transition stays a span of the source until the checker asks for its tree. So does
// an LTL formula, which package ltl parses; package atomsyntax tells that where DVE's
// expressions end.
package syntax
