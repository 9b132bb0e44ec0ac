package limit

// This file holds the arithmetic on [explore.Options.Memory], for work that knows its
// needs in advance. Work that allocates as it goes uses a [Budget].

import (
	"errors"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
)

// Memory returns the bytes that a memory option allows: the option itself, or
// [Available] if it is 0.
func Memory(option int64) int64 {
	if option == 0 {
		return Available()
	}
	return option
}

// MemoryBeside returns the memory option for work that runs while other data holds some
// bytes. An option of 0 stays 0, since [Available] already leaves out what is held. Any
// other never becomes 0, which would lift the limit.
func MemoryBeside(option, held int64) int64 {
	if option <= 0 {
		return option
	}
	return max(option-held, 1)
}

// CheckMemory returns an [OutOfMemory] error if need is more than a memory option
// allows. The subject starts the message, as in "the graph needs 2.0 GiB".
func CheckMemory(option, need int64, subject string) error {
	const alwaysAvailable = 1 << 20 // too little to be worth asking the system about
	if option == 0 && need <= alwaysAvailable {
		return nil
	}
	if allowed := Memory(option); need > allowed {
		return OutOfMemory("%s needs %s, and %s is allowed", subject, Bytes(need), Bytes(allowed))
	}
	return nil
}

// OutOfMemory returns the [*explore.LimitError] of the memory limit, with a formatted detail.
func OutOfMemory(format string, args ...any) error {
	return &explore.LimitError{Limit: explore.OutOfMemory, Detail: fmt.Sprintf(format, args...)}
}

// IsOutOfMemory reports whether err is, or wraps, an [OutOfMemory] error.
func IsOutOfMemory(err error) bool {
	cause, ok := errors.AsType[*explore.LimitError](err)
	return ok && cause.Limit == explore.OutOfMemory
}

// Bytes formats a size for people, in powers of 1024.
func Bytes(n int64) string {
	if n < 1024 {
		return fmt.Sprintf("%d B", n)
	}
	value, unit := float64(n)/1024, 0
	for ; value >= 1024; unit++ {
		value /= 1024
	}
	return fmt.Sprintf("%.1f %ciB", value, "KMGTPE"[unit])
}
