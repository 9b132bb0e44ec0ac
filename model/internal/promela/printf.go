package promela

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// directive matches an escape or a conversion in a format.
var directive = regexp.MustCompile(`\\.|%%|%[-+0 ]?[0-9]{0,3}[cdeiouxX]`)

var escapes = map[string]string{`\n`: "\n", `\t`: "\t", `\r`: "\r", `\f`: "\f", `\\`: `\`, `\"`: `"`, `\'`: "'", "%%": "%"}

// output returns what a printf or a printm prints. A conversion without an argument stays as it is.
func (m *model) output(p *lower.Process, s *program.Stmt, values ir.Values) string {
	args := s.Args
	return directive.ReplaceAllStringFunc(s.Format, func(text string) string {
		if replaced, ok := escapes[text]; ok {
			return replaced
		} else if text[0] != '%' || len(args) == 0 {
			return text
		}
		arg := args[0]
		args = args[1:]
		value, err := values.Eval(m.lowered.Expr(p, arg))
		switch flags, verb := text[:len(text)-1], text[len(text)-1:]; {
		case err != nil:
			return text
		case verb == "e" && arg.Ref != nil && arg.Ref.Leaf.Field().Type.Symbols != nil:
			return fmt.Sprintf(flags+"s", symbol(value, arg.Ref.Leaf.Field().Type.Symbols))
		case verb == "e" && arg.Symbol != "":
			return fmt.Sprintf(flags+"s", arg.Symbol)
		case verb == "e":
			return fmt.Sprintf(flags+"s", symbol(value, m.program.Symbols()))
		case verb == "c":
			return fmt.Sprintf(text, uint8(value))
		case verb == "d" || verb == "i":
			return fmt.Sprintf(flags+"d", value)
		default:
			return fmt.Sprintf(strings.Replace(text, "u", "d", 1), uint32(value))
		}
	})
}
