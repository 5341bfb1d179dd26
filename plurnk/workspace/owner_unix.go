//go:build unix

package workspace

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives f the owner and the group in info, or failing that the group.
// Otherwise an agent that runs as root would take over each file that it edits.
func copyOwner(f *os.File, info fs.FileInfo) error {
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return nil
	}
	err := f.Chown(int(stat.Uid), int(stat.Gid))
	if err != nil {
		_ = f.Chown(-1, int(stat.Gid)) // err already says that the owner differs
	}
	return err
}
