package limit

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func systemAvailable() int64 { return availableIn(os.DirFS("/")) }

// cgroupFiles names the memory controller's files in one version of cgroups.
type cgroupFiles struct {
	mount, usage string
	limits       []string // the lowest applies: past memory.high, a process is slowed almost to a halt
	reclaimable  []string // keys of memory.stat
}

var (
	cgroupV1 = cgroupFiles{"sys/fs/cgroup/memory", "memory.usage_in_bytes", []string{"memory.limit_in_bytes"},
		[]string{"total_inactive_file", "total_active_file"}}
	cgroupV2 = cgroupFiles{"sys/fs/cgroup", "memory.current", []string{"memory.max", "memory.high"},
		[]string{"inactive_file", "active_file"}}
)

// availableIn returns the room that the machine and all the process's cgroups leave.
func availableIn(root fs.FS) int64 {
	room := int64(assumedMemory)
	if kib, ok := numberAfter(readText(root, "proc/meminfo"), "MemAvailable:"); ok {
		room = kib << 10
	}
	for line := range strings.Lines(readText(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			room = cgroupV2.tighten(root, fields[2], room)
		case strings.Contains(fields[1], "memory"):
			room = cgroupV1.tighten(root, fields[2], room)
		}
	}
	return room
}

// tighten lowers room to what the group and each of its ancestors have left.
func (c cgroupFiles) tighten(root fs.FS, group string, room int64) int64 {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		dir := path.Join(c.mount, group)
		for _, name := range c.limits {
			if limit, err := strconv.ParseInt(readText(root, path.Join(dir, name)), 10, 64); err == nil {
				room = min(room, max(limit-c.used(root, dir), 0))
			}
		}
		if group == "/" {
			return room
		}
	}
}

// used returns the bytes of the group in dir that the kernel cannot reclaim.
func (c cgroupFiles) used(root fs.FS, dir string) int64 {
	used, _ := strconv.ParseInt(readText(root, path.Join(dir, c.usage)), 10, 64)
	stat := readText(root, path.Join(dir, "memory.stat"))
	for _, key := range c.reclaimable {
		cached, _ := numberAfter(stat, key)
		used -= cached
	}
	return max(used, 0)
}

// readText returns a file's trimmed contents, or nothing if it cannot be read.
func readText(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, name)
	return strings.TrimSpace(string(data))
}

// numberAfter finds the line of text that starts with key and returns its number.
func numberAfter(text, key string) (int64, bool) {
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) >= 2 && fields[0] == key {
			n, err := strconv.ParseInt(fields[1], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
