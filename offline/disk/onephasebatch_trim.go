package disk

// endpoints records which nodes a scan saw at the tail and at the head of an edge,
// in two bits each.
type endpoints []uint32

const (
	tail = 1 << iota
	head

	nodesPerWord = 16
)

func endpointWords(order int) int { return (order + nodesPerWord - 1) / nodesPerWord }

func (e endpoints) mark(v, bits uint32) { e[v/nodesPerWord] |= bits << (v % nodesPerWord * 2) }

func (e endpoints) at(v uint32) uint32 {
	return e[v/nodesPerWord] >> (v % nodesPerWord * 2) & (tail | head)
}

// trim rejects the sets that no edge of the last scan entered, or none left. The paper
// rejects by depth alone, where one stray up-edge can keep many levels within the bounds.
func (t *batchTree) trim(seen endpoints) {
	for v := range uint32(len(t.nodes)) {
		if bits := seen.at(v); bits != 0 && t.nodes[v].state == merged {
			seen.mark(t.leader(v), bits) // it was merged during the scan
		}
	}
	for v := range uint32(len(t.nodes)) {
		if n := &t.nodes[v]; n.state == unvisited && seen.at(v) != tail|head {
			t.rejectNode(n)
		}
	}
	clear(seen)
}
