package graph

import "slices"

// A Partition assigns each vertex to a strongly connected component.
// Components are numbered from 0 in the order of their lowest vertices, so
// equal partitions have equal numbers whichever algorithm found them.
type Partition struct {
	Component []uint32 // by vertex
	Sizes     []uint32 // by component
}

// NewPartition returns the partition that groups vertices with equal labels.
// Every label must be less than len(labels). It takes the slice over.
func NewPartition(labels []uint32) Partition {
	numberPlusOne := make([]uint32, len(labels))
	var sizes []uint32
	for v, label := range labels {
		if numberPlusOne[label] == 0 {
			sizes = append(sizes, 0)
			numberPlusOne[label] = uint32(len(sizes))
		}
		component := numberPlusOne[label] - 1
		labels[v] = component
		sizes[component]++
	}
	return Partition{Component: labels, Sizes: sizes}
}

// Count returns the number of components.
func (p Partition) Count() int { return len(p.Sizes) }

// Largest returns the number of vertices in the largest component.
func (p Partition) Largest() int {
	if len(p.Sizes) == 0 {
		return 0
	}
	return int(slices.Max(p.Sizes))
}

// Equal reports whether p and q group the vertices alike.
func (p Partition) Equal(q Partition) bool { return slices.Equal(p.Component, q.Component) }
