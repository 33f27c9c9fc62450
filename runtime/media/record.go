package media

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/h264"
)

// longestGap bounds the silence that one packet can add to a recording.
const longestGap = 10 * time.Second

// Recording is a [Sink] that writes speech to an .awb file and video to an .h264
// file. Each is made when its first frame comes, and holds whole frames at all
// times. Lost speech becomes silence; video starts at the first key frame.
type Recording struct {
	stem       string
	tracks     [2]track
	nextSpeech time.Duration
	parameters h264.Parameters
}

type track struct {
	file *os.File
	size int64
}

// Record returns a recording to the path stem plus an extension. It never
// overwrites: a name that is taken gets a number.
func Record(stem string) *Recording { return &Recording{stem: stem} }

// Write implements [Sink].
func (r *Recording) Write(f Frame) error {
	t, data := &r.tracks[f.Kind], f.Data
	switch {
	case f.Kind == Audio && t.file == nil:
		data = append([]byte(amrwb.Magic), data...)
	case f.Kind == Audio:
		missing := min(max(f.Time-r.nextSpeech, 0), longestGap) / amrwb.Duration
		data = append(bytes.Repeat([]byte{amrwb.NoData}, int(missing)), data...)
	case t.file == nil:
		var entry bool
		if data, entry = r.parameters.Complete(data); !entry {
			return nil
		}
	}
	if f.Kind == Audio {
		r.nextSpeech = f.Time + amrwb.Duration
	}
	if t.file == nil {
		file, err := create(r.stem, [...]string{".awb", ".h264"}[f.Kind])
		if err != nil {
			return err
		}
		t.file = file
	}
	if _, err := t.file.Write(data); err != nil {
		return errors.Join(err, t.file.Truncate(t.size))
	}
	t.size += int64(len(data))
	return nil
}

func create(stem, extension string) (*os.File, error) {
	for n, name := 2, stem; ; n++ {
		f, err := os.OpenFile(name+extension, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		if !errors.Is(err, fs.ErrExist) {
			return f, err
		}
		name = fmt.Sprintf("%s-%d", stem, n)
	}
}

// Size returns how many octets have been written.
func (r *Recording) Size() int64 { return r.tracks[Audio].size + r.tracks[Video].size }

// Files returns the paths of the files that hold something.
func (r *Recording) Files() []string {
	var paths []string
	for _, t := range r.tracks {
		if t.size > 0 {
			paths = append(paths, t.file.Name())
		}
	}
	return paths
}

// Close implements [Sink]. It removes a file for which the disk had no room at all.
func (r *Recording) Close() error {
	var err error
	for _, t := range r.tracks {
		if t.file == nil {
			continue
		}
		if err = errors.Join(err, t.file.Close()); t.size == 0 {
			err = errors.Join(err, os.Remove(t.file.Name()))
		}
	}
	return err
}
