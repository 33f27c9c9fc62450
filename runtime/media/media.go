// Package media is where a UE's speech and video come from and go to: files, and
// RTP ports on loopback for ffmpeg or GStreamer. It does not encode or decode.
package media

import (
	"context"
	"iter"
	"time"
)

// Kind is speech or video.
type Kind int

// The kinds.
const (
	Audio Kind = iota // AMR-WB
	Video             // H.264
)

func (k Kind) String() string { return [...]string{"audio", "video"}[k] }

// Frame is 20 ms of speech, or one picture.
type Frame struct {
	Kind Kind
	// Time is when the frame is due, from the start of its stream.
	Time time.Duration
	// Data is an AMR-WB frame as a file stores it (RFC 4867 5.3), or an H.264
	// access unit in Annex B form. It is shared, and must not be changed.
	Data []byte
}

// Source is something to transmit. The UE paces it, holding each frame until its Time.
type Source interface {
	Kind() Kind
	// Frames yields one transmission, and returns when that is complete or ctx is done.
	Frames(ctx context.Context) iter.Seq2[Frame, error]
}

// Profiled is a [Source] of video that knows its H.264 profile, for the call's SDP.
type Profiled interface {
	// Profile returns the profile-level-id of RFC 6184, such as 42c01e, or "". It must not wait.
	Profile() string
}

// Sink takes what is heard in one call, from one goroutine. After an error it
// is closed, and the call goes on without it.
type Sink interface {
	Write(Frame) error
	Close() error
}
