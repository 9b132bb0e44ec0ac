package textio

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/lasso-mc/lasso/explore"
)

// Errorf returns an error about a file as a whole.
func Errorf(file, format string, args ...any) *explore.InputError {
	return &explore.InputError{File: file, Message: fmt.Sprintf(format, args...)}
}

// ErrorAt returns an error about the byte at offset in text, the whole content
// of file.
func ErrorAt(file, text string, offset int, format string, args ...any) *explore.InputError {
	offset = min(max(offset, 0), len(text))
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	source, _, _ := strings.Cut(text[start:], "\n")
	return &explore.InputError{
		File:    file,
		Line:    strings.Count(text[:start], "\n") + 1,
		Column:  len([]rune(text[start:offset])) + 1,
		Source:  source,
		Message: fmt.Sprintf(format, args...),
	}
}

// FileError returns err as an error about file, unless it already is one.
func FileError(file string, err error) error {
	if _, ok := errors.AsType[*explore.InputError](err); ok {
		return err
	}
	cause := err
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err
	}
	return &explore.InputError{File: file, Message: cause.Error(), Err: err}
}
