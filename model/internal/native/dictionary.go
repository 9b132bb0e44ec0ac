//go:build linux && amd64 && !purego

package native

import "github.com/lasso-mc/lasso/model/internal/layout"

// decode turns the code in r into its value.
func (g *generator) decode(r register, f layout.Field) {
	d := f.Dictionary
	if d == nil {
		g.add(r, f.Bias)
		return
	}
	if _, known := g.decoders[d]; !known {
		g.decoders[d] = g.table(func() {
			// Padded, so that no code of the field's width reads past the end.
			for code := range 2 * len(d.Values) {
				g.word(d.Values[code%len(d.Values)])
			}
		})
	}
	g.address(g.decoders[d])
	g.op(opLoad, r, scaled(ax, r, 2))
}

// encode turns the value in r into its code. A value without one faults, or
// becomes a number above the field's mask.
func (g *generator) encode(r register, f layout.Field) {
	d := f.Dictionary
	if d == nil {
		g.add(r, -f.Bias)
		return
	}
	lowest, highest := d.Values[0], d.Values[len(d.Values)-1]
	if _, known := g.encoders[d]; !known {
		g.encoders[d] = g.table(func() {
			for value := lowest; value <= highest; value++ {
				if code, ok := f.Code(value); ok {
					g.word(int32(code))
				} else {
					g.word(-1)
				}
			}
		})
	}
	g.add(r, -lowest)
	g.immediate(opCmp, direct(r), highest-lowest)
	g.jumpIf(above, g.fault)
	g.address(g.encoders[d])
	g.op(opLoad, r, scaled(ax, r, 2))
}
