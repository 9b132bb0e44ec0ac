// Package syntax parses Promela's tokens into a tree, and expands inlines on the way. It
// knows which names are types, proctypes and inlines, and resolves no others.
//
// Start at tree.go, whose structs are both the tree and its grammar for participle, and
// then read [Parse]. Participle and the parts that are written by hand call each other,
// over one list of tokens (parser.go, rule.go):
//
//   - Expressions and formulas (expr.go) are parsed by precedence climbing.
//   - Sequences (stmt.go) have separators that depend on line ends, and statements that
//     start with an expression.
//   - Each use of an inline (inline.go) is parsed from a list of tokens of its own.
package syntax
