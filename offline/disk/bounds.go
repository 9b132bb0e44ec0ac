package disk

// bounds are the paper's drank-min and drank-max, for early rejection: the range of
// depths that up-edges and backward edges span. A cycle must climb back over every
// level that it descends, so a set outside that range is on no cycle with other sets,
// and is a whole component.
//
// That holds only if all the depths come from one tree, while a scan keeps changing
// the tree. [onePhase] and [batchScan] each say how they deal with that.
type bounds struct{ minDepth, maxDepth uint32 }

func emptyBounds() bounds { return bounds{minDepth: none} }

// widen records an edge that hasUpEdge from one depth to the same or a lesser one.
func (b *bounds) widen(from, to uint32) {
	b.minDepth, b.maxDepth = min(b.minDepth, to), max(b.maxDepth, from)
}

func (b bounds) empty() bool { return b.minDepth == none }

func (b bounds) excludes(depth uint32) bool { return depth < b.minDepth || depth > b.maxDepth }
