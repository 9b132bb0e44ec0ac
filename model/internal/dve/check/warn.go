package check

import (
	"cmp"
	"fmt"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// The kinds of warning, as [textio.NewWarning] takes them.
const (
	unfitConstants  = "constants that do not fit their types"
	decidedByType   = "comparisons that their types decide"
	bareArrays      = "arrays without an index"
	implyChains     = "chains of `imply`"
	statesAndLocals = "uses of a name that is both a state and a variable"
	complements     = "conditions with `~`"
	negatedOperands = "negations of only a first operand"
	totals          = "counts and sums that stand as conditions"
)

// IsOfNegatedOperand reports whether w is about a text such as !x == 1.
func IsOfNegatedOperand(w textio.Warning) bool { return textio.KindOf(w) == negatedOperands }

type warningPlace struct {
	kind   string
	offset int
}

// warn records one warning for a place, however many instances it has.
func (c *checker) warn(kind string, offset int, message func() string) {
	if c.muted || offset >= inDef && c.source == "" { // The def is not in the text at hand.
		return
	}
	if offset >= inDef {
		offset -= inDef
	}
	if c.warned == nil {
		c.warned = map[warningPlace]bool{}
	}
	if place := (warningPlace{kind, offset}); !c.warned[place] {
		c.warned[place], c.warnings = true, append(c.warnings, textio.NewWarning(kind, offset, message))
	}
}

// branch lowers one branch of an if or a ?:. One that is ruled out draws no warnings.
func (c *checker) branch(ruledOut bool, lower func()) {
	muted := c.muted
	c.muted = muted || ruledOut
	lower()
	c.muted = muted
}

// brief returns e for a message.
func brief(e *syntax.Expr) string { return textio.Cut(e.String(), 60) }

func (c *checker) warnIfUnfit(store Store, value int32) {
	if !store.Type.bounds.Holds(value) {
		c.warn(unfitConstants, store.Offset, func() string { return DescribeWrap(store, value) })
	}
}

// warnIfTypeDecides looks at e, which is x op constant.
func (c *checker) warnIfTypeDecides(e *syntax.Expr, x *ir.Expr, op ir.Op, constant int32) {
	typ := c.typeOf(x)
	t := typ.bounds
	if typ == numberType {
		return
	}
	outcome := ir.Apply(op, min(max(constant, t.Min), t.Max), constant)
	if ir.Apply(op, t.Min, constant) != outcome || ir.Apply(op, t.Max, constant) != outcome {
		return
	}
	advice := "compare with a value that it can have"
	if typ == byteType {
		advice = "declare the variable `int`, or " + advice
	}
	c.warn(decidedByType, e.Offset, func() string {
		return fmt.Sprintf("`%s` is always %t, since %s: %s", brief(e), outcome == 1, describeType(typ), advice)
	})
}

// warnIfOperandNegated looks for a text such as not x + 1 == 2 or not x % 2. It passes
// over !a + !b and !a & b, which count or join conditions.
func (c *checker) warnIfOperandNegated(e *syntax.Expr) {
	if e.X.Kind != syntax.Unary && e.X.Kind != syntax.Binary {
		return
	}
	not, compares := e.X, binaryOps[e.Text].IsComparison()
	for compares && not.Kind == syntax.Binary && !not.Parenthesised && !binaryOps[not.Text].IsComparison() {
		not = not.X
	}
	if not.IsNegation() && !not.Parenthesised && (compares || isNumeral(e.Y)) {
		c.warn(negatedOperands, not.Offset, func() string {
			plain := brief(without(not, e))
			return fmt.Sprintf("`%s` negates only the first operand of `%s`: for all of it, write !(%[2]s); for the operand, (%s)", not.Text, plain, brief(not))
		})
	}
}

// without returns a copy of e in which not, a negation at its far left, is just its operand.
func without(not, e *syntax.Expr) *syntax.Expr {
	if e == not {
		return not.X
	}
	plain := *e
	plain.X = without(not, e.X)
	return &plain
}

// warnIfComplemented looks at an expression that stands as a condition.
func (c *checker) warnIfComplemented(e *syntax.Expr) {
	if tilde := complementIn(e); tilde != nil {
		c.warn(complements, tilde.Offset, func() string {
			return fmt.Sprintf("`~` is the bitwise complement, so `%s` is true for both 0 and 1: to negate, write `!`", brief(tilde))
		})
	}
}

// warnIfTotalIsCondition looks at the same, for a text such as sum i in R: a[i] <= 10.
func (c *checker) warnIfTotalIsCondition(e *syntax.Expr) {
	if e.Kind != syntax.Quantifier || isCondition(e) || e.Y.Parenthesised || !isLogical(e.Y) && (e.Y.Kind != syntax.Binary || !binaryOps[e.Y.Text].IsComparison()) {
		return
	}
	c.warn(totals, e.Offset, func() string {
		word := "sum"
		if e.Value == syntax.Count {
			word = "count"
		}
		return fmt.Sprintf("this `%s` takes in all of `%s`, and so is true if that is for some %s: to compare the %[1]s, put it in parentheses; or else write `exists`", word, brief(e.Y), e.Text)
	})
}

// complementIn returns a ~ whose high bits reach the value of e, since no & masks them.
func complementIn(e *syntax.Expr) *syntax.Expr {
	switch {
	case e.Kind == syntax.Unary && e.Text == "~":
		return e
	case e.Kind == syntax.Binary && (e.Text == "|" || e.Text == "^"):
		return cmp.Or(complementIn(e.X), complementIn(e.Y))
	case e.Kind == syntax.Binary && e.Text == "&" && complementIn(e.Y) != nil:
		return complementIn(e.X)
	}
	return nil
}

func (c *checker) warnIfBareArray(name *syntax.Expr, t *Type) {
	if t.length > 1 {
		c.warn(bareArrays, name.Offset, func() string {
			return fmt.Sprintf("`%s` is an array without an index, which stands for its first element alone: write `%[1]s[0]`, or the index that is meant", brief(name))
		})
	}
}

func (c *checker) warnIfImplyChain(e *syntax.Expr) {
	if e.Text == "imply" && e.X.Kind == syntax.Binary && e.X.Text == "imply" && !e.X.Parenthesised {
		c.warn(implyChains, e.Offset, func() string {
			return "`a imply b imply c` is `(a imply b) imply c` here, but `a imply (b imply c)` in a formula: add the parentheses that are meant"
		})
	}
}

// warnIfStateAndLocal looks at an operand of a comparison or of arithmetic.
func (c *checker) warnIfStateAndLocal(s *scope, e *syntax.Expr, readsLocal bool) {
	if c.localNamedLikeState(s, e) == nil {
		return
	}
	taken := "state"
	if readsLocal {
		taken = "variable"
	}
	c.warn(statesAndLocals, e.Offset, func() string {
		return fmt.Sprintf("`%s.%s` is both a state and a variable, and here it is the %s: write `%[1]s->%[2]s` for the variable, and `%[1]s.%[2]s` with no comparison for the state",
			brief(e.X), e.Text, taken)
	})
}
