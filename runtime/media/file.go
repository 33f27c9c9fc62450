package media

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"time"

	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/h264"
)

// The pace of video that does not declare one, and the range that is believed.
const defaultRate, minRate, maxRate = 25, 0.01, 1000

type file struct {
	path    string
	kind    Kind
	rate    float64
	profile string
}

// File returns a source that plays an AMR-WB file or an H.264 Annex B stream,
// from its start each time. It reads the file through first, so that a fault
// shows before a call does. Video plays at fps pictures a second; if that is 0,
// at the rate that the stream declares, or else 25.
func File(path string, fps float64) (Source, error) {
	if fps != 0 && !plausible(fps) {
		return nil, fmt.Errorf("%s: %v pictures a second is not between %v and %v", path, fps, minRate, maxRate)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a plain file", path)
	}
	f := &file{path: path, rate: fps}
	count := 0
	for frame, err := range f.Frames(context.Background()) {
		if err != nil {
			return nil, err
		}
		if f.kind = frame.Kind; f.kind == Video && f.profile == "" {
			f.profile = h264.Profile(frame.Data)
		}
		count++
	}
	if count == 0 {
		return nil, fmt.Errorf("%s: holds no frames", path)
	}
	return f, nil
}

func plausible(fps float64) bool { return fps >= minRate && fps <= maxRate }

func (f *file) Kind() Kind { return f.kind }

func (f *file) Profile() string { return f.profile }

func (f *file) Frames(ctx context.Context) iter.Seq2[Frame, error] {
	return func(yield func(Frame, error) bool) {
		in, err := os.Open(f.path)
		if err != nil {
			yield(Frame{}, err)
			return
		}
		defer in.Close() //nolint:errcheck // only read
		if err := f.read(bufio.NewReader(in), func(frame Frame) bool { return ctx.Err() == nil && yield(frame, nil) }); err != nil {
			yield(Frame{}, fmt.Errorf("%s: %w", f.path, err))
		}
	}
}

func (f *file) read(r *bufio.Reader, emit func(Frame) bool) error {
	head, _ := r.Peek(16) // a shorter file is judged by what it has
	switch {
	case bytes.HasPrefix(head, []byte(amrwb.Magic)):
		return readSpeech(r, emit)
	case bytes.HasPrefix(head, []byte("#!AMR")):
		return errors.New("this is narrowband or multi-channel AMR; convert it to one channel of AMR-WB")
	case h264.Detect(head):
		return readVideo(r, f.rate, emit)
	}
	return errors.New("neither AMR-WB nor H.264 Annex B; convert speech with " +
		`"ffmpeg -i FILE -ar 16000 -ac 1 -c:a libvo_amrwbenc -f amr out.awb", or video with "ffmpeg -i FILE -c:v libx264 -bf 0 -g 25 out.h264"`)
}

func readSpeech(r *bufio.Reader, emit func(Frame) bool) error {
	offset, err := r.Discard(len(amrwb.Magic))
	for n := 0; err == nil; n++ {
		var head []byte
		if head, err = r.Peek(1); err != nil {
			break
		}
		size, err := amrwb.Size(head[0])
		if err != nil {
			return fmt.Errorf("frame %d, at octet %d: %w", n+1, offset, err)
		}
		data := make([]byte, size)
		if got, err := io.ReadFull(r, data); err != nil {
			return fmt.Errorf("frame %d, at octet %d, needs %d octets and has %d: %w", n+1, offset, size, got, err)
		}
		if offset += size; !emit(Frame{Audio, time.Duration(n) * amrwb.Duration, data}) {
			return nil
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func readVideo(r io.Reader, rate float64, emit func(Frame) bool) error {
	n := 0
	for picture, err := range h264.Pictures(r) {
		if err != nil {
			return fmt.Errorf("picture %d: %w", n+1, err)
		}
		if rate == 0 {
			if rate = h264.Rate(picture); !plausible(rate) {
				rate = defaultRate
			}
		}
		if !emit(Frame{Video, time.Duration(float64(n) * float64(time.Second) / rate), picture}) {
			break
		}
		n++
	}
	return nil
}
