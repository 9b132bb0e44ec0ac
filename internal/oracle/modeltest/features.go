package modeltest

// A Feature is a part of the language that Lasso adds to DVE. The evaluator records those that it
// meets, so a test can tell that they were run, and not merely written.
type Feature int

// The features.
const (
	rangeStore Feature = iota
	negativeRange
	rangeWithoutZero
	rangeError
	boolStore
	enumStore
	enumComparison
	enumIndex
	nestedRecord
	recordStore
	recordComparison
	recordMessage
	arrayOfArrays
	globalDef
	localDef
	compoundArgument
	shadowingName
	conditional
	counting
	summing
	rangeOverType
	choosing
	ifEffect
	elseEffect
	forEffect
	bufferLength
	bufferMatch
	bufferMismatch
	bufferDiscard
	rendezvousMatch
	rendezvousMismatch
	rendezvousDiscard
	namedStep
	optionalStep
	finalState

	NumFeatures
)

func (f Feature) String() string {
	return [NumFeatures]string{
		"store in a range", "range below 0", "range without 0", "value out of range", "store in a bool",
		"store in an enum", "comparison of enums", "enum as an index",
		"nested record", "store of a record", "comparison of records", "record in a message", "array of arrays",
		"global def", "local def", "record or array as an argument", "name that shadows another",
		"?:", "count", "sum", "type as a range", "choose", "if", "else", "for", "len",
		"match in a buffer", "mismatch in a buffer", "discard from a buffer",
		"match in a rendezvous", "mismatch in a rendezvous", "discard in a rendezvous",
		"named step", "optional step", "final state",
	}[f]
}

// note records f if it occurs.
func (m *Model) note(f Feature, occurs bool) { m.Used[f] = m.Used[f] || occurs }
