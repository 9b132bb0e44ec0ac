package diag

import "errors"

// Causes of errors about models, properties and traces. The command knows them, so that it can add
// which of its flags to use.
var (
	ErrTemporalInvariant = errors.New("an invariant cannot have temporal operators; check it as a formula")
	ErrNoInclude         = errors.New("there is no file")
	ErrNotTrace          = errors.New("not a trace")
)
