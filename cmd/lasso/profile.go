package main

import (
	"os"
	"runtime/pprof"
)

// A cpuProfile records where a command spends its time, if given a path.
type cpuProfile struct {
	path string
	file *os.File
}

func (p *cpuProfile) start() (err error) {
	if p.path == "" {
		return nil
	}
	if p.file, err = os.Create(p.path); err != nil {
		return err
	}
	return pprof.StartCPUProfile(p.file)
}

func (p *cpuProfile) stop() error {
	if p.file == nil {
		return nil
	}
	pprof.StopCPUProfile()
	return p.file.Close()
}
