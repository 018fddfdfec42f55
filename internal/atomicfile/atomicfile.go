// Package atomicfile replaces a file so that a reader sees all of its old
// contents or all of the new, whatever happens to the writer.
package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// maxLinks bounds a chain of symbolic links, which may be a loop.
const maxLinks = 40

// Write puts data in the file at path, keeping its permissions. A symbolic link
// stays a link and its target is replaced. A device or a pipe cannot be
// replaced, so it is written to directly.
func Write(path string, data []byte) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = replace(path, data, nil)
	case err == nil && old.Mode().IsRegular():
		err = replace(path, data, old)
	case err == nil:
		err = os.WriteFile(path, data, 0o666)
	}
	return blame(path, err)
}

// Check reports the faults of a path that can be seen without writing: a missing
// folder, or a folder in place of the file.
func Check(path string) error {
	if old, err := os.Stat(path); err == nil && old.IsDir() {
		return blame(path, errors.New("it is a directory"))
	}
	folder, _ := filepath.Split(path)
	_, err := os.Stat(folder + ".")
	return blame(path, err)
}

// blame attributes an error, unless it is nil, to the writing of path.
func blame(path string, err error) error {
	if err == nil {
		return nil
	}
	// The cause may name the temporary file, which means nothing to the user.
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: err}
}

// replace renames a finished temporary file over path; old is nil if path is new.
func replace(path string, data []byte, old fs.FileInfo) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	// Unlike os.CreateTemp, this leaves the mode of a new file to the umask.
	folder, _ := filepath.Split(target)
	name := folder + ".zariski-" + strconv.FormatUint(rand.Uint64(), 36)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = fill(file, data, old)
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(name, target)
	}
	if err != nil {
		_ = os.Remove(name) // The first error is the one to report.
	}
	return err
}

func fill(file *os.File, data []byte, old fs.FileInfo) error {
	if old != nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync() // Some file systems report a full disk only now.
}

// followLinks differs from filepath.EvalSymlinks in that the last target need not exist.
func followLinks(path string) (string, error) {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			// Joining would cancel a ".." against a folder that may itself be a link.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}
