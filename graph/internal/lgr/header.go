// Package lgr reads and writes the container of Lasso's binary graph files: a
// header, a body, and a checksum for each block of the body. The layout is
// given in docs/formats.md. Start at [Header]; package graph interprets the body.
package lgr

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"
)

const (
	// Magic starts every file. Like PNG's, it shows damage by text conversion.
	Magic = "\x89LGR\r\n\x1a\n"

	// BlockSize is the number of body bytes under one checksum.
	BlockSize = 1 << 16

	version    = 1
	headerSize = 80
	sumSize    = 8
	maxCount   = 1 << 56 // keeps every position within int64
)

// A Header gives the sizes of the body's sections.
type Header struct {
	Vertices, Edges uint64

	// The last Texts vertices have text names, of TextBytes in all. The others
	// are named by rising numbers: Numbers of them are listed or, if that is 0,
	// they count up from First.
	First, Numbers, Texts, TextBytes uint64

	// Initial is the vertex that a state space starts from.
	Initial uint64
}

// OffsetsAt returns where in the body the edge offsets start. The targets start at 0.
func (h Header) OffsetsAt() int64 { return int64(h.Edges+1) / 2 * 8 }

// NumbersAt returns where in the body the numeric names start.
func (h Header) NumbersAt() int64 { return h.OffsetsAt() + 8*int64(h.Vertices+1) }

// TextEndsAt returns where in the body the end positions of the text names start.
func (h Header) TextEndsAt() int64 { return h.NumbersAt() + 8*int64(h.Numbers) }

// TextAt returns where in the body the text names start.
func (h Header) TextAt() int64 { return h.TextEndsAt() + 8*int64(h.Texts) }

func (h Header) bodySize() int64 { return h.TextAt() + int64(h.TextBytes) }

func (h Header) fileSize() int64 {
	return headerSize + h.bodySize() + (h.bodySize()+BlockSize-1)/BlockSize*sumSize
}

func (h Header) encode() []byte {
	data := binary.LittleEndian.AppendUint64([]byte(Magic), version)
	data, _ = binary.Append(data, binary.LittleEndian, h) // fixed size: cannot fail
	return binary.LittleEndian.AppendUint64(data, xxhash.Sum64(data))
}

func decodeHeader(data []byte) (h Header, err error) {
	const fieldsAt, sumAt = len(Magic) + 8, headerSize - sumSize
	if len(data) < len(Magic) || string(data[:len(Magic)]) != Magic {
		return h, errors.New("not a Lasso graph file: the signature at offset 0 is missing")
	}
	if len(data) < headerSize {
		return h, fmt.Errorf("truncated at offset %d, inside the header", len(data))
	}
	if v := binary.LittleEndian.Uint64(data[len(Magic):]); v != version {
		return h, fmt.Errorf("format version %d at offset %d: this Lasso reads version %d", v, len(Magic), version)
	}
	if binary.LittleEndian.Uint64(data[sumAt:]) != xxhash.Sum64(data[:sumAt]) {
		return h, fmt.Errorf("corrupt: the header fails its checksum at offset %d", sumAt)
	}
	if _, err := binary.Decode(data[fieldsAt:], binary.LittleEndian, &h); err != nil {
		return h, err
	}
	if max(h.Vertices, h.Edges, h.TextBytes) > maxCount || h.Texts > h.Vertices ||
		h.Numbers != 0 && h.Numbers != h.Vertices-h.Texts || h.Initial >= max(h.Vertices, 1) {
		return h, fmt.Errorf("corrupt: the counts at offset %d are impossible", fieldsAt)
	}
	return h, nil
}

// blockSum includes the block's position, so that misplaced blocks fail too.
func blockSum(hash uint64, index int64) uint64 { return hash + uint64(index) }

// checkByteOrder guards the copying of arrays between memory and file as they are.
func checkByteOrder() error {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New(".lgr files need a little-endian machine")
	}
	return nil
}
