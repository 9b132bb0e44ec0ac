// Package check resolves the names in a DVE syntax tree, expands its templates and lowers
// it to an [ir.System].
//
// Start with [File]. It declares the types (types.go), defs (def.go), variables (declare.go),
// channels (channel.go) and processes (process.go), lowers their transitions (transition.go) and
// expressions (expr.go), and then builds the actions (action.go, body.go).
package check

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Limits on a model after its templates are expanded.
const (
	MaxSlots     = 1 << 16 // variables, array elements, buffer places and processes
	MaxInstances = 1 << 12 // of one template, channel array or quantifier
	MaxActions   = 1 << 18 // transitions and rendezvous pairs
	MaxSize      = 1 << 22 // operators and operands
)

// A checker lowers one file or one predicate. It reports a fault by a panic
// with a *syntax.Error, which catch turns into an error.
type checker struct {
	*Model
	source       string
	defines      map[string]int
	processNames map[string]bool // even of those not yet declared
	instances    []*instance     // the system's, then the property process
	stores       map[Store]int32
	size         int          // see MaxSize
	depth        int          // of the expression that is being lowered, with its defs expanded
	use          *syntax.Expr // the use of a def, outside all defs, that is being expanded

	temporaries  []*ir.Expr // shared by all actions
	readsLengths bool       // some expression has len of a buffer

	inProcess bool // an array without an index is its first element, as in DiVinE
	quotes    bool // accept LTSmin's quoted values
	foreign   bool // P.x before a number is a local, even if P has a state x

	warnings  []textio.Warning
	warned    map[warningPlace]bool
	indexUses int  // counts the constants read so far that vary with an index
	muted     bool // in a branch that a constant condition rules out

	// substitutions counts the parameters, ?: and sums so far. They may fold to a variable
	// in one use or instance, and to something else in the next.
	substitutions int
}

// File checks the model that was parsed from source. Its error is a
// [*syntax.Error], with a negative offset if it has no place in the text.
func File(file *syntax.File, source string, defines map[string]int) (_ *Model, err error) {
	c := &checker{
		Model: &Model{
			globals: newScope(nil), templates: map[string]*template{}, types: map[string]*Type{},
			channels: map[string]*channelArray{}, localDefs: map[string]bool{}, slotNames: map[int]string{},
		},
		source:       source,
		defines:      defines,
		stores:       map[Store]int32{},
		processNames: map[string]bool{},
	}
	defer c.placeInFile(&err)
	defer catch(&err)
	claim := claimName(file, len(source))
	c.declareGlobals(file)
	c.declareProcesses(file, claim)
	c.checkDefs()
	c.inProcess = true
	for _, p := range c.instances {
		c.defineProcess(p)
	}
	c.inProcess = false
	c.MayEnd = c.mayEnd()
	c.buildActions()
	c.defineProperties(file)
	c.Warnings = c.warnings
	return c.Model, nil
}

// placeInFile gives a fault in the body of a def its offset in the file, and names the use.
func (c *checker) placeInFile(err *error) {
	if fault, ok := errors.AsType[*syntax.Error](*err); ok && fault.Offset >= inDef {
		if fault.Offset -= inDef; c.use != nil {
			fault.Message += fmt.Sprintf(" (in %s on line %d)", syntax.Quote(brief(c.use)), 1+strings.Count(c.source[:c.use.Offset], "\n"))
		}
	}
}

// HasLocal reports whether a process or template has a local of that name.
func (m *Model) HasLocal(process, name string) bool {
	t := m.templates[process]
	return t != nil && len(t.instances) > 0 && t.instances[0].scope.symbols[name] != nil
}

// localTest tells the arrow of P->x from an implication. If P can only be a process, the
// arrow is an access even if P has no x, so that the error speaks of a misspelt local.
func (m *Model) localTest(s *scope) syntax.LocalTest {
	return func(owner, name string) bool {
		return m.HasLocal(owner, name) || m.templates[owner] != nil && s.lookup(owner) == nil
	}
}

func (c *checker) tree(s *scope, condition *syntax.Condition) *syntax.Expr {
	e, err := condition.Tree(c.source, 0, c.localTest(s))
	if err != nil {
		panic(err)
	}
	return e
}

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *syntax.Error:
		*err = r
	default:
		panic(r)
	}
}

func fail(offset int, format string, args ...any) {
	panic(&syntax.Error{Offset: offset, Message: fmt.Sprintf(format, args...)})
}

// grow counts n more nodes towards MaxSize.
func (c *checker) grow(offset, n int) {
	if c.size += n; c.size > MaxSize {
		fail(offset, "this expands to more than %d operators and operands", MaxSize)
	}
}

// growBy counts x again, for a use that repeats it.
func (c *checker) growBy(offset int, x *ir.Expr) {
	x.Walk(func(e *ir.Expr) { c.grow(offset, 1+len(e.Slots())/16) })
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func didYouMean[V any](word string, names map[string]V) string {
	return textio.DidYouMean(word, slices.Collect(maps.Keys(names)))
}

// claimName finds the system line and returns the property process that it names.
func claimName(file *syntax.File, length int) *syntax.Name {
	var system *syntax.System
	for _, d := range file.Declarations {
		if d.System != nil && system != nil {
			fail(d.System.Pos.Offset, "the model already has a `system` line")
		}
		if d.System != nil {
			system = d.System
		}
	}
	if system == nil {
		fail(length, "the model must end with `system async;`")
	}
	return system.Property
}
