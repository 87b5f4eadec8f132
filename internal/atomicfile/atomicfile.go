// Package atomicfile writes files that are whole or absent, never half there.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// TempPrefix starts the name of a file that is still being written.
const TempPrefix = ".writing-"

// Write replaces the file at path with data, durably. After a crash or an
// error the file has its old content or the new.
func Write(path string, data []byte) error {
	if err := replace(path, data, true); err != nil {
		return err
	}
	return SyncDir(filepath.Dir(path))
}

// WriteUnsynced is [Write] without the wait for the disk. Readers see the old
// content or the new, but a power cut may leave neither.
func WriteUnsynced(path string, data []byte) error {
	return replace(path, data, false)
}

func replace(path string, data []byte, sync bool) error {
	temp := filepath.Join(filepath.Dir(path), TempPrefix+rand.Text())
	err := create(temp, data, sync)
	if err == nil {
		err = os.Rename(temp, path)
	}
	if err == nil {
		return nil
	}
	os.Remove(temp)
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // the temporary name would only confuse
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

func create(path string, data []byte, sync bool) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil && sync {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// SyncDir makes the names in a directory durable, on systems that can.
func SyncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	file, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer file.Close()
	// Some network file systems refuse to sync a directory.
	if err := file.Sync(); err != nil && !errors.Is(err, syscall.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("sync a folder: %w", err)
	}
	return nil
}
