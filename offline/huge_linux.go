package offline

import (
	"os"

	"golang.org/x/sys/unix"

	"github.com/lasso-mc/lasso/internal/mem"
)

// adviseHugePages makes a large, fresh slice cheaper to fill and to read at random.
func adviseHugePages(words []uint32) {
	if bytes := mem.Bytes(words); len(bytes) >= 4<<20 {
		// Only advice: small pages work too.
		_ = unix.Madvise(bytes[:len(bytes)&^(os.Getpagesize()-1)], unix.MADV_HUGEPAGE)
	}
}
