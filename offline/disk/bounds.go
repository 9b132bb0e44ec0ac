package disk

// bounds are the paper's drank-min and drank-max, for early rejection. A cycle
// must climb back over every level that it descends, so a set outside the
// levels that climbing edges span is a whole component.
//
// That holds only if all edges are judged against one tree. Each user says why
// its levels qualify.
type bounds struct{ least, greatest uint32 }

func emptyBounds() bounds { return bounds{least: none} }

// widen records an edge that climbs from one depth to the same or a lesser one.
func (b *bounds) widen(from, to uint32) {
	b.least, b.greatest = min(b.least, to), max(b.greatest, from)
}

func (b bounds) empty() bool { return b.least == none }

func (b bounds) exclude(depth uint32) bool { return depth < b.least || depth > b.greatest }
