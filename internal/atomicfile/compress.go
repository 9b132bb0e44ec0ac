package atomicfile

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/lasso-mc/lasso/internal/textio"
)

// unsupportedExtensions are the extensions of the compressed files and archives that are
// not written. Plain content under such a name would mislead every other tool.
var unsupportedExtensions = strings.Fields(`.xz .lzma .lz .lzip .lz4 .lzo .bz .bz2 .bzip2 .bz3 .bgz .z .zz .zlib .deflate
	.br .sz .snappy .zip .zipx .7z .rar .tar .tgz .taz .tbz .tbz2 .txz .tlz .tzst`)

// A compressor wraps a file in a writer that compresses.
type compressor func(io.Writer) io.WriteCloser

// compressorFor returns the compressor that the extension of path asks for, or nil.
func compressorFor(path string) (compressor, error) {
	last := strings.ToLower(filepath.Ext(path))
	for _, extension := range []string{last, textio.Extension(path)} { // the second for .tar.gz
		if slices.Contains(unsupportedExtensions, extension) {
			return nil, fmt.Errorf("%s files are not written; end the name in .gz or .zst to compress it", extension)
		}
	}
	switch last {
	case ".gz", ".gzip":
		return func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }, nil
	case ".zst", ".zstd":
		return func(w io.Writer) io.WriteCloser {
			z, _ := zstd.NewWriter(w, zstd.WithZeroFrames(true)) // only a bad option can fail
			return z
		}, nil
	}
	return nil, nil
}
