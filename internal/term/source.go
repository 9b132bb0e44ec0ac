package term

// A Source makes the term of a parsed formula. An ltl.Formula embeds one, which lets
// Lasso's packages get its term although it has no exported method for that.
type Source struct{ build func(*Factory) *Term }

// NewSource returns the source that calls build.
func NewSource(build func(*Factory) *Term) Source { return Source{build} }

func (s Source) term(f *Factory) *Term { return s.build(f) }

// Of returns the term of an ltl.Formula.
func (f *Factory) Of(formula interface{ term(*Factory) *Term }) *Term { return formula.term(f) }
