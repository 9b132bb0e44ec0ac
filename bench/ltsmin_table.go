package main

import (
	"errors"
	"fmt"
	"math/bits"
	"os"
)

var (
	errRootsFull  = errors.New("the table of tree roots is full")
	errLeavesFull = errors.New("the table of tree leaves is full")
)

// tableSize sizes LTSmin's state store, which cannot grow: 2^log2 roots, one for each state, and
// 2^(log2-ratio) leaves for their parts. Too large a store would cost it time and memory.
type tableSize struct{ log2, ratio int }

const (
	tableFormat  = "-s%d --ratio=%d"
	defaultRatio = 2
	minTableLog2 = 16
	maxTableLog2 = 34
)

func (t tableSize) String() string { return fmt.Sprintf(tableFormat, t.log2, t.ratio) }

// tableFor returns the smallest size that holds twice the states.
func tableFor(states int64) tableSize {
	return tableSize{max(minTableLog2, bits.Len64(uint64(max(1, 2*states)-1))), defaultRatio}
}

// withFittingTable returns the sample of a run whose table is the smallest that holds twice its
// states and lets it finish. It starts from an estimate of the states, unless sizeFile has
// the size from an earlier call. That file holds LTSmin's flags, and may be deleted at any time.
func withFittingTable(sizeFile string, estimate int64, run func(tableSize) (sample, error)) (sample, error) {
	size, known := readTableSize(sizeFile)
	if !known {
		size = tableFor(estimate)
	}
	mayShrink := !known
	for size.log2 <= maxTableLog2 {
		got, err := run(size)
		fitting := tableFor(got.size)
		switch {
		case errors.Is(err, errLeavesFull) && size.ratio > 0:
			size.ratio--
		case errors.Is(err, errLeavesFull):
			size, mayShrink = tableSize{size.log2 + 1, 0}, false
		case errors.Is(err, errRootsFull):
			size, mayShrink = tableSize{size.log2 + 1, defaultRatio}, false
		case err != nil || got.verdict == violated && got.size == 0: // it stopped early, and tells nothing of sizes
			return got, err
		case fitting.log2 > size.log2, fitting.log2 < size.log2 && mayShrink:
			size, mayShrink = fitting, false
		default:
			return got, writeText(sizeFile, size.String()+"\n")
		}
	}
	return sample{}, fmt.Errorf("no table up to -s%d is large enough", maxTableLog2)
}

func readTableSize(sizeFile string) (size tableSize, ok bool) {
	text, err := os.ReadFile(sizeFile)
	if err == nil {
		_, err = fmt.Sscanf(string(text), tableFormat, &size.log2, &size.ratio)
	}
	return size, err == nil
}
