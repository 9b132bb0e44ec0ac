package syntax

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/preprocess"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

func scan(t *testing.T, text string) ([]token.Token, *textio.Source) {
	t.Helper()
	source := &textio.Source{Name: "m.pml", Text: text}
	result, err := preprocess.File(source, preprocess.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Tokens, source
}

func mustParse(t *testing.T, text string) *File {
	t.Helper()
	file, err := Parse(scan(t, text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return file
}

func lastBody(file *File) []*Stmt { return file.Units[len(file.Units)-1].Proctype.Body.Stmts }

// show prints a tree without its places. A node shows the fields that are set, and an operator all its parentheses.
func show(node any) string {
	switch node := node.(type) {
	case *Name:
		return node.Text
	case *Expr:
		return showExpr(node)
	case *Block:
		return show(node.Stmts)
	case *Option:
		return show(node.Stmts)
	case *Assign:
		return show(node.Target) + node.Op + show(node.Value)
	}
	var parts []string
	switch v := reflect.ValueOf(node); v.Kind() {
	case reflect.Slice:
		for _, item := range v.Seq2() {
			parts = append(parts, show(item.Interface()))
		}
		return "[" + strings.Join(parts, "; ") + "]"
	case reflect.Pointer:
		for field, value := range v.Elem().Fields() {
			switch {
			case value.IsZero() || field.Name == "Span":
			case value.Kind() == reflect.Bool:
				parts = append(parts, field.Name)
			case slices.Contains([]string{"Condition", "Assign", "Name", "Decl", "Type", "Vars", "Formula"}, field.Name):
				parts = append(parts, show(value.Interface()))
			default:
				parts = append(parts, field.Name+"<"+show(value.Interface())+">")
			}
		}
		return strings.Join(parts, " ")
	}
	return fmt.Sprint(node)
}

func showExpr(e *Expr) string {
	if e == nil {
		return ""
	}
	x, y := show(e.X), show(e.Y)
	switch e.Kind {
	case Number:
		return fmt.Sprint(e.Value)
	case Index:
		return x + "[" + y + "]"
	case Field:
		return x + "." + e.Text
	case Unary, Binary:
		if e.Kind == Unary {
			x, y = "", x
		}
		return "(" + strings.TrimSpace(x+" "+e.Text+" "+y) + ")"
	case Conditional:
		return "(" + x + " ? " + y + " : " + show(e.Z) + ")"
	case Call:
		return e.Text + "(" + x + ")"
	case Run:
		return "run " + e.Text + show(e.Args) + x
	case Poll:
		return "poll(" + show(e.Message) + ")"
	case RemoteLabel:
		return x + "@" + e.Text
	case RemoteVar:
		return x + "::" + y
	}
	return e.Text
}

// showError gives the line, the column and the message.
func showError(t *testing.T, err error) string {
	t.Helper()
	placed, ok := errors.AsType[*explore.InputError](err)
	if !ok {
		t.Fatalf("got %v, want an InputError", err)
	}
	return fmt.Sprintf("%d:%d: %s", placed.Line, placed.Column, placed.Message)
}

func check(t *testing.T, text, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%q\n got %s\nwant %s", textio.Cut(text, 200), got, want)
	}
}

func TestUnits(t *testing.T) {
	for _, c := range [][2]string{
		{"", ""},
		{";; byte a byte b -> pid p;", "byte [a]; byte [b]; pid [p]"},
		{"int a = 1\n- 2\n, b", "int [a Init<(1 - 2)>; b]"},
		{"hidden int a[N+1] = {1,\n2\n}, b[2] = 7", "Visibility<hidden> int [a Len<(N + 1)> List<[1; 2]>; b Len<2> Init<7>]"},
		{"show unsigned u : 3 = 2", "Visibility<show> unsigned [u Width<3> Init<2>]"},
		{"mtype {a b,, c,} mtype = {d} mtype e", "Mtype<Names<[a; b; c]>>; Mtype<Names<[d]>>; mtype [e]"},
		{"mtype:s = {a} mtype:s v", "Mtype<Subtype<s> Names<[a]>>; mtype Subtype<s> [v]"},
		{"typedef T {bit a\nbit b;;} T\nt", "Typedef<T Fields<[bit [a]; bit [b]]>>; T [t]"},
		{"chan c[2] = [0] of {mtype:s, chan}, d = c", "chan [c Len<2> Chan<Capacity<0> Fields<[mtype Subtype<s>; chan]>>; d Init<c>]"},
		{"init priority 2 {a}", "Proctype<Active init Priority<2> Body<[a]>>"},
		{"proctype P(bit a, b; chan c)\n{a}", "Proctype<P Params<[bit [a; b]; chan [c]]> Body<[a]>>"},
		{"active [2] D_proctype P() priority 3 provided (b) {a}", "Proctype<Active Copies<2> Deterministic P Priority<3> Provided<b> Body<[a]>>"},
		{"never {a} never n {b} notrace {d}", "Claim<Keyword<never> Body<[a]>>; Claim<Keyword<never> n Body<[b]>>; Claim<Keyword<notrace> Body<[d]>>"},
		{"ltl {a;} ltl always {b}", "LTL<Keyword<ltl> a>; LTL<Keyword<ltl> always b>"},
		{"init {a; ltl {b} d}", "LTL<Keyword<ltl> b>; Proctype<Active init Body<[a; d]>>"},
		{"init {P: a} proctype P() {P:a}", "Proctype<Active init Body<[Labels<[P]> a]>>; Proctype<P Body<[P::a]>>"},
		{"ltl {(a -> P:b) && (a -> Q:b)} proctype P() {a}", "LTL<Keyword<ltl> ((a -> P::b) && (a ? Q : b))>; Proctype<P Body<[a]>>"},
		{"inline unused() { fi ( $ c_code {} } init {a\n-b}", "Proctype<Active init Body<[a; (- b)]>>"},
	} {
		check(t, c[0], show(mustParse(t, c[0]).Units), "["+c[1]+"]")
	}
}

func TestStatements(t *testing.T) {
	const before = `typedef T {bit g} proctype P() {skip}
		inline twice(p) { x = p * 2 }
		inline field(p) { t.p++ }
		inline lines(p, q) { x = p
			q }
		inline swap(a, b) { twice(b); a-- }
		inline sign(p) { if :: p -> return 1 :: return 0; y++ fi }
		inline pick(a[2]) { select (a : 1 .. 2) }`
	for _, c := range [][2]string{
		{"a;; b -> -> skip;", "a; b; 1"},
		{"x = 1; t.f[i].g++; x--", "x=1; t.f[i].g++; x--"},
		{"{a} atomic {b} d_step {d} -x", "Block<[a]>; Atomic<[b]>; DStep<[d]>; (- x)"},
		{"if :: a :: else b; fi; do :: break :: goto L od", "If<[[a]; [Else; b]]>; Do<[[Break]; [Goto<L>]]>"},
		{"L: M: a; N: ; if :: O: :: Q: fi; R:", "Labels<[L; M]> a; Labels<[N]> 1; If<[[Labels<[O]> 1]; [Labels<[Q]> 1]]>; Labels<[R]> 1"},
		{"L: {a}\nunless {b} d", "Labels<[L]> Block<[a]> Escape<Block<[b]>>; d"},
		{"T t; chan c = [1] of {T} xr c, d; xs e", "T [t]; chan [c Chan<Capacity<1> Fields<[T]>>]; Exclusive<[c; d]>; Exclusive<[e]>"},
		{"assert a; assert(a) && b", "Assert<a>; Assert<(a && b)>"},
		{`printf("a"); printf("%d", a, b); printm(m)`, `Print<Format<"a">>; Print<Format<"%d"> Args<[a; b]>>; Print<Args<[m]>>`},
		{"set_priority(1, 2); x = run Q(a, b) priority 3", "Priority<[1; 2]>; x=run Q[a; b]3"},
		{"for (i : a..b+1)\n{in = 1} for (i in v); {a}", "For<Var<i> From<a> To<(b + 1)> Body<[in=1]>>; For<Var<i> In<v> Body<[a]>>"},
		{"P:k > 1; P[1]:v[2]; x = (a -> b : P:k)", "(P::k > 1); P[1]::v[2]; x=(a ? b : P::k)"},

		{"c!a+1(b, d); c!!a, b", "Send<Channel<c> Args<[(a + 1); b; d]>>; Send<Channel<c> Doubled Args<[a; b]>>"},
		{"c! !a; !!a", "Send<Channel<c> Args<[(! a)]>>; (! (! a))"},
		{"c?a(b(_)); c[0]?(a, (b))", "Receive<Channel<c> Args<[a; b; _]>>; Receive<Channel<c[0]> Args<[a; b]>>"},
		{"c??<-1, eval(a > b), v[1]> -> a", "Receive<Channel<c> Doubled Keeps Args<[(- 1); eval((a > b)); v[1]]>>; a"},

		{"select (x : 1..33)", "Select<Var<x> From<1> To<33> Listed>"},
		{"select (x : 1..34)", "Select<Var<x> From<1> To<34>>"},
		{"select (x : 2..1)", "Select<Var<x> From<2> To<1>>"},
		{"select (x : 1..(2))", "Select<Var<x> From<1> To<2>>"},
		{"select (x : 'a'..'b')", "Select<Var<x> From<97> To<98>>"},
		{"select (x :\n1..2)", "Select<Var<x> From<1> To<2>>"},
		{"select (x_y : 1..2)", "Select<Var<x_y> From<1> To<2>>"},
		{"pick(x)", "Block<[Select<Var<x> From<1> To<2>>]>"},

		{"x = a\n- b", "x=a; (- b)"},
		{"x = a -\nb; x = (a\n- b); np_\n- b", "x=(a - b); x=(a - b); (np_ - b)"},
		{"a /*\n*/ - b \\\n - c", "a; (- b); (- c)"},
		{"c\n!a", "c; (! a)"},
		{"c!a\n(b)\nc?a\n(b)", "Send<Channel<c> Args<[a]>>; b; Receive<Channel<c> Args<[a]>>; b"},
		{"bit\nb = 1\n-a\nif :: a fi\ngoto\nL", "bit [b Init<1>]; (- a); If<[[a]]>; Goto<L>"},
		{"printm(a\n- b)", "Print<Args<[(a - b)]>>"},

		{"twice(a + 1) -b", "Block<[x=(a + (1 * 2))]>; (- b)"},
		{"L: field\n(g) unless a", "Labels<[L]> Block<[t.g++]> Escape<a>"},
		{"lines(a\n- b, -d)", "Block<[x=(a - b); (- d)]>"},
		{"lines(timeout, -d); timeout\n-d", "Block<[x=(timeout - d)]>; timeout; (- d)"},
		{"swap(b, a); swap(x, y)", "Block<[Block<[x=(a * 2)]>; b--]>; Block<[Block<[x=(y * 2)]>; x--]>"},
		{"v[p] = sign(a)", "Block<[If<[[a; v[p]=1]; [v[p]=0; y++]]>]>"},
	} {
		check(t, c[0], show(lastBody(mustParse(t, before+" init { "+c[0]+" }"))), "["+c[1]+"]")
	}
}

func TestExpressions(t *testing.T) {
	for _, c := range [][2]string{
		{"a || b && c | d ^ e & f == g < h << i + j * -k", "(a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * (- k)))))))))))"},
		{"a - b\n- c / d % ~e", "((a - b) - ((c / d) % (~ e)))"},
		{"010 + 4294967295 + 2147483648", "((10 + -1) + -2147483648)"},
		{`'a' + '\n' + '\0' + '\''`, "(((97 + 10) + 48) + 39)"},
		{"true + false + timeout + _pid", "(((1 + 0) + timeout) + _pid)"},
		{"len(c[1]) > 0 && c??[a(b)]", "((len(c[1]) > 0) && poll(Channel<c> Doubled Args<[a; b]>))"},
		{"P@L + P[1]@L + P:x + P[a]:t.f[1]", "(((P@L + P[1]@L) + P::x) + P[a]::t.f[1])"},
		{"(P:x -> a + v[P:i] : P:y)", "(P::x ? (a + v[P::i]) : P::y)"},
		{"U + always", "(U + always)"},
		{"a b", "1:3: expected an operator or the end of the expression, found `b`"},
		{"[] a", "1:1: expected an expression, found `[]`"},
		{"", "1:1: expected an expression, found the end of the expression"},
	} {
		if e, err := parseExpr(scan(t, c[0])); err != nil {
			check(t, c[0], showError(t, err), c[1])
		} else {
			check(t, c[0], show(e), c[1])
		}
	}
}

func TestFormulas(t *testing.T) {
	inBoth := [][2]string{
		{"a U b W c V d", "(((a U b) W c) V d)"},
		{"a -> b <-> c\n-> d", "(((a -> b) <-> c) -> d)"},
		{"a -> b || c && d U e | f", "(a -> (b || (c && (d U (e | f)))))"},
		{"[]a U !<>b && X c", "((([] a) U (! (<> b))) && (X c))"},
		{"[] x + 1 > 2 U !a == b", "(([] ((x + 1) > 2)) U ((! a) == b))"},
		{"always eventually a implies next b until t.next", "(([] (<> a)) -> ((X b) U t.next))"},
		{`a stronguntil b weakuntil c release d equivalent e /\ f \/ g`, "((((a U b) W c) V d) <-> ((e && f) || g))"},
		{"(a -> b : 0) > 1", "((a ? b : 0) > 1)"},
	}
	for _, c := range append(inBoth, [2]string{"G + F + R U U", "(((G + F) + R) U U)"}) {
		check(t, c[0], show(mustParse(t, "ltl {"+c[0]+"}").Units[0].LTL), "Keyword<ltl> "+c[1])
	}
	for _, c := range append(inBoth, [][2]string{
		{"G a R GF b", "(([] a) V ([] (<> b)))"},
		{"G(FF > W) W FF", "(([] (FF > W)) W FF)"},
		{"a\nU b\nW > 1\n(a -> P:x);\n!b\nltl n {\nF a }", "(a U b); (W > 1); (a -> P::x); (! b); Keyword<ltl> n (<> a)"},
	}...) {
		tokens, source := scan(t, c[0])
		all, err := ParseFormulas(tokens, source, func(name string) bool { return name == "FF" || name == "W" })
		if err != nil {
			t.Fatal(err)
		}
		check(t, c[0], show(all), "["+c[1]+"]")
	}
	tokens, source := scan(t, "[] a <> b")
	_, err := ParseFormulas(tokens, source, func(string) bool { return false })
	check(t, source.Text, showError(t, err), "1:6: expected an operator or the end of the formula, found `<>`")
}

func TestSpans(t *testing.T) {
	stmts := lastBody(mustParse(t, "inline f(p) {\nreturn p*2\n}\ninit {\nL: (a) + (b * 2) unless d; bit v[2] = 1, w; x = f(a + 1); M: }"))
	sum, inlined := stmts[0].Condition, stmts[2].Block.Stmts[0]
	for want, span := range map[string]Span{
		"(a) + (b * 2)": stmts[0].Span, "b * 2": sum.Y.Span, "d": stmts[0].Escape.Span, "v[2] = 1": stmts[1].Decl.Vars[0].Span,
		"x = f(a + 1)": stmts[2].Span, "x = a + 1*2": inlined.Span, "M:": stmts[3].Span,
	} {
		check(t, "span", token.Spell(span), want)
	}
	if sum.Parenthesised || !sum.Y.Parenthesised {
		t.Error("only the operands are in parentheses")
	}
	for _, word := range inlined.Span {
		if line := word.Errorf("").Line; line != 2 {
			t.Errorf("%s is on line %d, want the line of the body", word.Text, line)
		}
	}
	check(t, "end of the inline", showError(t, stmts[2].Block.End.Errorf("end")), "3:1: end")
}

func TestErrors(t *testing.T) {
	for _, c := range [][2]string{
		{"init {\nif :: if :: a fi\nod }", "3:1: expected `fi`, found `od`: this `if` starts on line 2"},
		{"init { a\ninit { a }", "2:1: expected `}`, found `init`: this `{` starts on line 1"},
		{"init { do :: a", "1:14: expected `od`, found the end of the file: this `do` starts on line 1"},
		{"inline f() {\n{ a }", "2:5: expected `}`, found the end of the file: this `{` starts on line 1"},
		{"init { x = (a; b }", "1:14: expected `)`, found `;`: this `(` starts on line 1"},
		{"init { assert(a = 1) }", "1:17: expected `)`, found `=`; equality is written `==`"},
		{"init { a = 1 b = 1 }", "1:14: expected `;` or `->`, found `b`"},
		{"init { bytee b }", "1:14: expected `;` or `->`, found `b`; did you mean `byte`?"},
		{"init { a\n&& b }", "2:1: expected a statement, found `&&`: a line end ends a statement, so put the operator before it, or the expression in parentheses"},
		{"init { }", "1:8: expected a statement, found `}`"},
		{"init { if a fi }", "1:11: expected `::`, found `a`"},
		{"init { if fi }", "1:11: expected `::`, found `fi`"},
		{"init { atomic a }", "1:15: expected `{`, found `a`"},
		{"init { for i }", "1:12: expected `(`, found `i`"},
		{"init { for (i = 0) }", "1:15: expected `:` or `in`, found `=`"},
		{"init { for (i : 0) }", "1:18: expected `..`, found `)`"},
		{"init { for (i in v) a }", "1:21: expected `{`, found `a`"},
		{"init { select i }", "1:15: expected `(`, found `i`"},
		{"init { printf(a) }", "1:15: expected a string, found `a`"},
		{"init { goto 1 }", "1:13: expected a name, found `1`"},
		{"init { a + 1 = 2 }", "1:8: expected a variable before `=`, found `a + 1`"},
		{"init { c?!a }", "1:10: expected a variable, a constant or `eval(...)`, found `!a`"},
		{"init { L: bit b }", "1:11: a declaration cannot have a label; put `skip;` after `L:`"},
		{"init { a unless bit b }", "1:17: expected a statement after `unless`, found a declaration"},
		{"init { mtype = {a} }", "1:14: expected a name, found `=`"},
		{"byte len", "1:6: expected a name, found `len`, which is a reserved word"},
		{"hidden a", "1:8: expected a type, found `a`, which is no keyword, and no type that is defined above"},
		{"proctyp P() {a}", "1:1: expected a declaration, found `proctyp`, which is no keyword, and no type that is defined above; did you mean `proctype`?"},
		{"active P() {a}", "1:8: expected `proctype`, found `P`"},
		{"proctype P(bitt a) {a}", "1:12: expected `)`, found `bitt`, which is no keyword, and no type that is defined above; did you mean `bit`?"},
		{"proctype P(bit a;) {a}", "1:18: expected a type, found `)`"},
		{"typedef T { T a }", "1:13: expected a declaration, found `T`, which is no keyword, and no type that is defined above"},
		{"typedef T { bit a; U b }", "1:20: expected `}`, found `U`, which is no keyword, and no type that is defined above"},
		{"mtype = {}", "1:10: expected a name, found `}`"},
		{"chan c = [1] of {a}", "1:18: expected a type, found `a`, which is no keyword, and no type that is defined above"},
		{"chan c = [1] {bit}", "1:14: expected `of`, found `{`"},
		{"int a = 0x10", "1:9: `0x10` is not a decimal number from 0 to 4294967295"},
		{"int a = 4294967296", "1:9: `4294967296` is not a decimal number from 0 to 4294967295"},
		{"int a = 'ab'", "1:9: `'ab'` is not one ASCII character"},
		{"ltl { [] (X > 0) }", "1:13: expected an expression, found `>`: `X` is an operator in a formula"},
		{"c_decl { int a; }", "1:1: embedded C (`c_decl`) is not supported"},
		{"init { c_code { a; } }", "1:8: embedded C (`c_code`) is not supported"},
		{"init { a && c_expr { a } }", "1:13: embedded C (`c_expr`) is not supported"},

		{"init { g(a) } inline g(p) {p}", "1:9: expected `;` or `->`, found `(`: `g` is no inline that is defined above"},
		{"inline g(p) {p} init { g() }", "1:24: wrong number of arguments for the inline `g`: it takes 1, and is given 0"},
		{"inline g() {a} init { 1 + g() }", "1:27: the inline `g` can be used only as a statement, or as in `x = g()`"},
		{"inline g() {a}\ninline g() {a}", "2:8: the inline `g` is already defined on line 1"},
		{"inline g(byte p) {a}", "1:10: expected a name, found `byte`, which is a reserved word"},
		{"inline g() {return 1}\ninit { g() }", "1:13: `return` can stand only in an inline that is used as in `x = f()` (in the inline g, used on line 2)"},
		{"inline f() {g()}\ninline g() {h()}\ninline h() {g()}\ninit { f() }", "3:13: an inline cannot use itself: g -> h -> g (in the inline h, used on line 2)"},
	} {
		_, err := Parse(scan(t, c[0]))
		check(t, c[0], showError(t, err), c[1])
	}
}

func TestLimits(t *testing.T) {
	nest := func(n int, before, inside, after string) string {
		return strings.Repeat(before, n) + inside + strings.Repeat(after, n)
	}
	for _, c := range []struct {
		limit                      int
		start, before, after, want string
	}{
		{maxExprDepth, "", "", "+a", "more than 10000 operators"},
		{maxExprDepth, "", "", ".a", "more than 10000 operators"},
		{maxExprDepth, "", "(", ")", "more than 10000 operators"},
		{maxExprDepth, "", "~", "", "more than 10000 operators"},
		{maxExprDepth, "", "a[", "]", "more than 10000 operators"},
		{maxExprDepth - 1, "c?", "(", ")", "more than 10000 operators"},
		{maxStmtDepth - 1, "", "{", "}", "nested more than 1000 deep"},
		{maxStmtDepth - 1, "", "if :: ", " fi", "nested more than 1000 deep"},
	} {
		mustParse(t, "init {"+c.start+nest(c.limit, c.before, "a", c.after)+"}")
		_, err := Parse(scan(t, "init {"+c.start+nest(c.limit+1, c.before, "a", c.after)+"}"))
		if got := showError(t, err); !strings.Contains(got, c.want) {
			t.Errorf("%sa%s: got %s, want %s", c.before, c.after, got, c.want)
		}
	}

	text := "inline f0(p) {p} init {f30(a)}"
	for i := range 30 {
		text = strings.Replace(text, "init", fmt.Sprintf("inline f%d(p) {f%d((p+p+p+p))} init", i+1, i), 1)
	}
	if _, err := Parse(scan(t, text)); !strings.Contains(showError(t, err), "expand to more than 2000000 tokens") {
		t.Errorf("got %v for inlines that grow without bound", err)
	}
}

// checkSpans fails if a node below v has an empty span.
func checkSpans(t *testing.T, v reflect.Value) {
	switch {
	case v.Type() == reflect.TypeFor[Span]():
		if v.Len() == 0 {
			t.Error("a span is empty")
		}
	case v.Kind() == reflect.Slice:
		for _, item := range v.Seq2() {
			checkSpans(t, item)
		}
	case v.Kind() == reflect.Pointer && !v.IsNil():
		for _, field := range v.Elem().Fields() {
			checkSpans(t, field)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("mtype:s = {a, b}; typedef T {unsigned u : 3; int v[2] = {1, 'a'}}\nchan c = [1] of {T, mtype:s}")
	f.Add("inline f(p) { return p\n-1 }\nactive [2] proctype P(bit b) provided (b) { L: x = f(1) unless { c??<a(b)>; c!!(a -> P[0]:b : 2) } }")
	f.Add("init { if :: for (i : 1..2) { printf(\"a\", i) } :: else do :: select (i : 1..2); break od fi; atomic { run P() priority 2 } }")
	f.Add("never n { c?[eval(1)] && P@L; goto M; M: }\nltl p { [] (a -> b U !<>c) }")
	f.Add("G (a R P:x)\nltl { X t.f[1] }")
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		source := &textio.Source{Name: "m.pml", Text: text}
		result, err := preprocess.File(source, preprocess.Options{})
		if err != nil {
			return
		}
		checkResult := func(tree any, err error) {
			if err == nil {
				checkSpans(t, reflect.ValueOf(tree))
			} else if message := showError(t, err); strings.Contains(message, ": expected ,") {
				t.Errorf("the message lacks what was expected: %s", message)
			}
		}
		checkResult(Parse(result.Tokens, source))
		checkResult(parseExpr(result.Tokens, source))
		checkResult(ParseFormulas(result.Tokens, source, func(name string) bool { return name == "W" }))
	})
}

// parseExpr reads all of tokens as one expression.
func parseExpr(tokens []token.Token, source *textio.Source) (*Expr, error) {
	p := &parser{source: source, ending: "the end of the expression"}
	return run(p, tokens, func() *Expr {
		e := p.expression()
		if !p.atEnd() {
			p.expected("an operator or " + p.ending)
		}
		return e
	})
}
