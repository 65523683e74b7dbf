package cluster

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/disk"
)

// withRejects calls f with the path of a local file for the rejects, which is empty if the run keeps none.
func (w *Worker) withRejects(f func(path string) error) error {
	if w.Rejects == "" {
		return f("")
	}
	dir, err := os.MkdirTemp(disk.WorkDir(w.TempDir), "cobgen-")
	if err != nil {
		return err
	}
	return errors.Join(f(dir+"/rejects"), os.RemoveAll(dir))
}

func (w *Worker) upload(ctx context.Context, local, path string) error {
	f, err := os.Open(local)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // nothing was written
	return writeFile(ctx, w.store, path, func(to io.Writer) error {
		_, err := io.Copy(to, f)
		return err
	})
}

// joinRejects makes one file of the splits' rejects.
func (w *Worker) joinRejects(ctx context.Context, files []string, path string) error {
	var header int64
	if !slices.ContainsFunc(w.Inputs, func(in binding) bool { return in.framing(w.job.Inputs[in.File]) != rt.MF }) {
		header = mfHeaderSize
	}
	return concatenate(ctx, w.store, path, files, header)
}
