package textio

// This file converts encodings and line ends.

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = '\ufeff'

// fromWideEncoding converts UTF-16 and UTF-32 to UTF-8, and passes all else
// through. Without a byte-order mark, UTF-16 shows in the zero halves of its
// first two characters.
func fromWideEncoding(raw *bufio.Reader) io.Reader {
	var head [4]byte
	peeked, _ := raw.Peek(len(head)) // an error comes again with the next read
	complete := copy(head[:], peeked) == len(head)
	switch {
	case complete && head == [4]byte{0xff, 0xfe, 0, 0}:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder().Reader(raw)
	case head == [4]byte{0, 0, 0xfe, 0xff}:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder().Reader(raw)
	case head[0] == 0xff && head[1] == 0xfe, complete && head[1]|head[3] == 0 && head[0] != 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(raw)
	case head[0] == 0xfe && head[1] == 0xff, complete && head[0]|head[2] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(raw)
	}
	return raw
}

// A normaliser turns bytes into valid UTF-8 with LF line ends. It drops
// byte-order marks everywhere, since joined files have them in the middle.
type normaliser struct {
	source  io.Reader
	offset  int64  // bytes taken from source
	partial []byte // the start of a character that the last read cut
	afterCR bool
	buffer  []byte
	ready   []byte // the part of buffer not yet handed out
	err     error
}

func (n *normaliser) Read(p []byte) (int, error) {
	for len(n.ready) == 0 && n.err == nil && len(p) > 0 {
		if len(p) < utf8.UTFMax {
			n.convert(n.fetch(make([]byte, utf8.UTFMax)))
			continue
		}
		data := n.fetch(p)
		if len(data) > 0 && !n.afterCR && isClean(data) {
			return len(data), nil
		}
		n.convert(data)
	}
	if len(n.ready) == 0 {
		return 0, n.err
	}
	count := copy(p, n.ready)
	n.ready = n.ready[count:]
	return count, nil
}

// fetch reads whole characters into p.
func (n *normaliser) fetch(p []byte) []byte {
	kept := copy(p, n.partial)
	count, err := n.source.Read(p[kept:])
	data := p[:kept+count]
	n.partial, n.err = n.partial[:0], err
	if at := bytes.IndexByte(data[kept:], 0); at >= 0 {
		n.err = fmt.Errorf("not a text file: it has a zero byte at offset %d", n.offset+int64(at))
		return nil
	}
	n.offset += int64(count)
	for cut := len(data) - 1; err == nil && cut >= max(len(data)-utf8.UTFMax+1, 0); cut-- {
		if !utf8.FullRune(data[cut:]) {
			n.partial = append(n.partial, data[cut:]...)
			return data[:cut]
		}
	}
	return data
}

// isClean reports whether data needs no conversion.
func isClean(data []byte) bool {
	const markStart = 0xef // the first byte of a byte-order mark
	return bytes.IndexByte(data, '\r') < 0 && bytes.IndexByte(data, markStart) < 0 && utf8.Valid(data)
}

func (n *normaliser) convert(data []byte) {
	out, afterCR := n.buffer[:0], n.afterCR
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\r':
			out = append(out, '\n')
		case c == '\n' && afterCR:
		case c < utf8.RuneSelf:
			out = append(out, c)
		default:
			r, size := decodeRune(data[i:])
			if r != byteOrderMark {
				out = utf8.AppendRune(out, r)
			}
			i += size - 1
		}
		afterCR = data[i] == '\r'
	}
	n.buffer, n.ready, n.afterCR = out, out, afterCR
}

// decodeRune reads UTF-8, or else one byte of Windows-1252. The five bytes that
// this code page leaves undefined keep their Latin-1 meaning, so that different
// names stay different.
func decodeRune(data []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(data); size > 1 {
		return r, size
	}
	if r = charmap.Windows1252.DecodeByte(data[0]); r == utf8.RuneError {
		r = rune(data[0])
	}
	return r, 1
}
