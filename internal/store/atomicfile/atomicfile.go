// Package atomicfile writes files that are whole or absent, never half there.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// TempPrefix starts the name of a file that is still being written.
const TempPrefix = ".writing-"

// TempPath returns a new name in dir for a file that is still being written.
func TempPath(dir string) string { return filepath.Join(dir, TempPrefix+rand.Text()) }

// RemoveUnfinished frees the space of the files that a killed process was writing in dir.
func RemoveUnfinished(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), TempPrefix) {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// MakeDir makes a directory, durably, unless it exists.
func MakeDir(dir string) error {
	if _, err := os.Stat(dir); err == nil {
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return SyncDir(filepath.Dir(dir))
}

// Write replaces the file at path with data, durably. After a crash or an
// error the file has its old content or the new.
func Write(path string, data []byte) error {
	return Stream(path, writerOf(data))
}

// Stream is [Write] for content too large to hold. The writer is buffered.
func Stream(path string, write func(io.Writer) error) error {
	buffered := func(file io.Writer) error {
		buffer := bufio.NewWriterSize(file, 1<<16)
		if err := write(buffer); err != nil {
			return err
		}
		return buffer.Flush()
	}
	if err := replace(path, buffered, true); err != nil {
		return err
	}
	return SyncDir(filepath.Dir(path))
}

// WriteUnsynced is [Write] without the wait for the disk. Readers see the old
// content or the new, but a power cut may leave neither.
func WriteUnsynced(path string, data []byte) error {
	return replace(path, writerOf(data), false)
}

func writerOf(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func replace(path string, write func(io.Writer) error, sync bool) error {
	temp := TempPath(filepath.Dir(path))
	err := create(temp, write, sync)
	if err == nil {
		err = Rename(temp, path)
	}
	if err == nil {
		return nil
	}
	os.Remove(temp)
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno // the temporary name would only confuse
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// Rename is [os.Rename], tried for as long as a refusal may be a passing one.
func Rename(from, to string) error { return rename(from, to, renamePatience()) }

// renamePatience allows for Windows, which refuses a rename for as long as a
// virus scanner, an indexer or a reader has either file open.
func renamePatience() time.Duration {
	if runtime.GOOS == "windows" {
		return 3 * time.Second
	}
	return 0
}

func rename(from, to string, patience time.Duration) error {
	deadline := time.Now().Add(patience)
	for {
		err := os.Rename(from, to)
		if err == nil || errors.Is(err, fs.ErrNotExist) && !exists(from) || !time.Now().Before(deadline) {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func create(path string, write func(io.Writer) error, sync bool) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = write(file)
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
