package disk

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
)

const (
	// Every algorithm runs in six words a vertex. Those that read batches use one
	// of the six for the smallest batch. The paper counts three; the rest is working
	// space that keeps operations on a deep tree from taking quadratic time.
	bytesPerVertex = 24
	bufferBytes    = 4 * BlockSize

	defaultBytesPerVertex = 32 // with eight for its name, that is the 40 of [Options]
	defaultExtraBytes     = 48 << 20

	// Up to this much spare memory is left to the rest of the process, so that
	// a generous limit bounds its resident size too.
	headroomBytes = 32 << 20
)

// MinMemory returns the bytes that any of the algorithms needs for a graph
// with the given number of vertices.
func MinMemory(order int) int64 { return bytesPerVertex*int64(order) + bufferBytes }

// memoryLimit applies the default to the limit that was asked for.
func memoryLimit(asked int64, order int) (int64, error) {
	allowed := asked
	if asked == 0 {
		allowed = min(limit.Available(), defaultBytesPerVertex*int64(order)+defaultExtraBytes)
	}
	if need := MinMemory(order); allowed < need {
		return 0, limit.OutOfMemory("%d vertices need %s (%d bytes) with their edges on disk, and %s is allowed",
			order, limit.Bytes(need), need, limit.Bytes(allowed))
	}
	return allowed, nil
}

// batchWords returns the size of a batch: a word a vertex, and any spare memory that the edges can fill.
func (j *job) batchWords() int {
	const overhead = 3 // the unused word, and one edge
	spare := j.budget.Limit() - MinMemory(j.order)
	spare -= min(spare/2, headroomBytes)
	useful := 2*j.edges.Size() + int64(j.order)
	return int(min(int64(j.order)+spare/4, useful, explore.MaxStates)) + overhead
}

// allocate returns n zero elements that last until the job is closed.
func allocate[T any](j *job, n int) ([]T, error) {
	array, err := mem.New[T](j.budget, n)
	if err != nil {
		return nil, err
	}
	j.free = append(j.free, array.Free)
	return array.Data[:n], nil
}

// labels returns leader(v) for every vertex. It makes room by freeing the
// job's last array, which leader must not use.
func (j *job) labels(leader func(uint32) uint32) []uint32 {
	j.free[len(j.free)-1]()
	labels := make([]uint32, j.order)
	for v := range labels {
		labels[v] = leader(uint32(v))
	}
	return labels
}
