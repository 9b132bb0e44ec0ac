package main

import (
	"path/filepath"
	"runtime/pprof"
	"strings"

	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// A cpuProfile records where a command spends its time, if given a path.
type cpuProfile struct {
	path string
	file *atomicfile.File
}

func (p *cpuProfile) start() (err error) {
	if p.path == "" {
		return nil
	}
	create := atomicfile.Create
	if strings.EqualFold(filepath.Ext(p.path), ".gz") { // A profile is gzip data already.
		create = atomicfile.CreateVerbatim
	}
	if p.file, err = create(p.path); err != nil {
		return err
	}
	return pprof.StartCPUProfile(p.file)
}

func (p *cpuProfile) stop() error {
	if p.file == nil {
		return nil
	}
	pprof.StopCPUProfile()
	return p.file.Commit()
}

// discard ends the profile without writing it.
func (p *cpuProfile) discard() {
	if p.file != nil {
		pprof.StopCPUProfile()
		p.file.Discard()
		p.file = nil
	}
}
