package media_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/media"
)

const speech, video = "../testdata/speech.awb", "../testdata/video.h264"

func ExampleFile() {
	source, err := media.File("../testdata/speech.awb", 0)
	if err != nil {
		log.Fatal(err)
	}
	var last media.Frame
	for frame, err := range source.Frames(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		last = frame
	}
	fmt.Println(source.Kind(), "whose last frame is due at", last.Time)
	// Output: audio whose last frame is due at 1.48s
}

func collect(t *testing.T, s media.Source) (all []media.Frame) {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	for frame, err := range s.Frames(ctx) {
		all = append(all, testenv.Must(frame, err))
	}
	return all
}

func frames(t *testing.T, path string) []media.Frame {
	return collect(t, testenv.Must(media.File(path, 0)))
}

func sameData(a, b media.Frame) bool { return bytes.Equal(a.Data, b.Data) }

func record(t *testing.T, stem string, all []media.Frame) []string {
	r := media.Record(stem)
	for _, f := range all {
		if err := r.Write(f); err != nil {
			t.Fatal(err)
		}
	}
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	return r.Files()
}

func TestVideoPace(t *testing.T) {
	for fps, want := range map[float64]time.Duration{0: 1450 * time.Millisecond, 100: 290 * time.Millisecond} {
		if all := collect(t, testenv.Must(media.File(video, fps))); all[29].Time != want || all[29].Kind != media.Video {
			t.Errorf("at %v a second the last picture is due at %v", fps, all[29].Time)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for content, want := range map[string]string{
		"":                          "neither AMR-WB nor H.264",
		"RIFF....WAVEfmt ":          "ffmpeg -i FILE",
		"\x00\x00\x00\x20ftypisom":  "neither AMR-WB nor H.264",
		"\x00\x00\x00\x01\x40\x01":  "neither AMR-WB nor H.264",
		"#!AMR\n\x04":               "narrowband",
		"#!AMR-WB\n":                "holds no frames",
		"\x00\x00\x01\x67\x42":      "holds no frames",
		"#!AMR-WB\n\x7c\x54":        "frame 2, at octet 10: frame type 10 is not AMR-WB",
		"#!AMR-WB\n\x7c\x7c\x14abc": "frame 3, at octet 11, needs 33 octets and has 4",
	} {
		path := filepath.Join(t.TempDir(), "in")
		testenv.Must(0, os.WriteFile(path, []byte(content), 0o644))
		if _, err := media.File(path, 0); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", content, err, want)
		}
	}
}

func TestRecordingNeverOverwrites(t *testing.T) {
	stem, all := filepath.Join(t.TempDir(), "call"), frames(t, speech)
	first, second := record(t, stem, all), record(t, stem, all[:1])
	if !bytes.Equal(testenv.Must(os.ReadFile(first[0])), testenv.Must(os.ReadFile(speech))) || second[0] != stem+"-2.awb" {
		t.Errorf("recorded %v, then %v", first, second)
	}
	if files := record(t, stem, nil); len(files) != 0 {
		t.Errorf("a silent call left %v", files)
	}
}

func TestLostSpeechBecomesBoundedSilence(t *testing.T) {
	all := frames(t, speech)
	all[6].Time = time.Hour
	got := frames(t, record(t, filepath.Join(t.TempDir(), "call"), []media.Frame{all[2], all[5], all[6]})[0])
	if len(got) != 4+500+1 || len(got[1].Data) != 1 || !sameData(got[3], all[5]) {
		t.Errorf("got %d frames", len(got))
	}
}

func TestVideoIsRecordedFromAKeyFrame(t *testing.T) {
	all := frames(t, video)
	if got := frames(t, record(t, filepath.Join(t.TempDir(), "call"), all[3:])[0]); !slices.EqualFunc(got, all[10:], sameData) {
		t.Errorf("got %d pictures, want the last 20", len(got))
	}
}

// ffmpeg's RTP is an independent check of our unpacking.
func TestFFmpegAsMicrophoneAndCamera(t *testing.T) {
	ffmpeg := testenv.Tool(t, "ffmpeg")
	t.Parallel()
	for kind, path := range []string{speech, video} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			in := testenv.Must(media.Listen(media.Kind(kind), 0))
			defer in.Close() //nolint:errcheck // only read
			cmd := exec.Command(ffmpeg, "-v", "error", "-i", path, "-c", "copy", "-max_delay", "60000", "-rtpflags", "skip_rtcp", "-f", "rtp", fmt.Sprintf("rtp://127.0.0.1:%d", in.Port()))
			done := make(chan error)
			time.AfterFunc(200*time.Millisecond, func() { done <- cmd.Run() })
			got, want := collect(t, in), frames(t, path)
			testenv.Must(0, <-done)
			// ffmpeg never sends the speech that waits for a full packet.
			if len(got) < len(want)-3 || !slices.EqualFunc(got, want[:len(got)], sameData) {
				t.Errorf("got %d frames of %d, or changed ones", len(got), len(want))
			}
		})
	}
}

func TestOutputPlaysOneCallAtATime(t *testing.T) {
	t.Parallel()
	in := testenv.Must(media.Listen(media.Audio, 0))
	defer in.Close() //nolint:errcheck // only read
	out, all := testenv.Must(media.Forward(in.Port(), 0)), frames(t, speech)
	defer out.Close() //nolint:errcheck // nothing is buffered
	time.AfterFunc(200*time.Millisecond, func() {
		first, second := out.Sink(), out.Sink()
		for _, err := range []error{first.Write(all[10]), second.Write(all[20]), first.Write(all[11]), first.Close(), second.Write(all[21])} {
			testenv.Must(0, err)
		}
	})
	if got := collect(t, in); !slices.EqualFunc(got, []media.Frame{all[10], all[11], all[21]}, sameData) {
		t.Errorf("got %v", got)
	}
	if sdp := out.SDP(); !strings.Contains(sdp, fmt.Sprintf("m=audio %d RTP/AVP 96\r\na=rtpmap:96 AMR-WB", in.Port())) || strings.Contains(sdp, "video") {
		t.Errorf("the SDP is %q", sdp)
	}
}
