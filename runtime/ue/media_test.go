package ue_test

import (
	"errors"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/floor"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/ue"
)

func TestFilesArriveWholeAndInRealTime(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := r.start("alice", ue.Config{Service: ue.MCVideo}), r.start("bob", ue.Config{Service: ue.MCVideo})
		sources := []media.Source{testenv.Must(media.File("../testdata/speech.awb", 0)), testenv.Must(media.File("../testdata/video.h264", 0))}
		testenv.Must(0, alice.Call(fire, sources...))
		time.Sleep(time.Minute)
		if e := alice.want("B2.1 B1.7"); e[1].Time.Sub(e[0].Time) != (250+1480+250)*time.Millisecond {
			r.Errorf("the call took %v", e[1].Time.Sub(e[0].Time))
		}
		var sent, heard [2][]media.Frame
		for kind, s := range sources {
			for f, err := range s.Frames(r.Context()) {
				sent[kind] = append(sent[kind], testenv.Must(f, err))
			}
		}
		for _, f := range bob.frames(fire) {
			heard[f.Kind] = append(heard[f.Kind], f)
		}
		if len(sent[media.Video]) != 30 || !reflect.DeepEqual(heard, sent) {
			r.Errorf("heard %d and %d frames, or other ones", len(heard[0]), len(heard[1]))
		}
	})
}

func TestALateJoinerGetsTheRest(t *testing.T) {
	simulate(t, func(r *rig) {
		testenv.Must(0, r.start("alice", ue.Config{}).Call(fire, speech{frames: 200}))
		time.Sleep(time.Second)
		bob := r.start("bob", ue.Config{})
		time.Sleep(time.Minute)
		// It joins at 3 s, and frame 138 is due at 3.01 s.
		if heard := bob.frames(fire); len(heard) != 62 || heard[0].Data[2] != 138 {
			r.Errorf("heard %d frames", len(heard))
		}
	})
}

func TestOnlyTheOriginatorIsHeard(t *testing.T) {
	for name, sdp := range map[string]string{"first SSRC": body, "declared SSRC": strings.Replace(body, "96\r\n", "96\r\na=ssrc:1 cname:a\r\n", 1)} {
		simulate(t, func(r *rig) {
			bob, strangers := r.start("bob", ue.Config{}), uint64(4)
			r.inject(1, ue.Port, broadcast(1, "alice", fire, sdp))
			r.inject(2, 5004, packet(9, 0)) // another host gets in first
			if name == "declared SSRC" {
				r.inject(1, 5004, packet(9, 0))
				strangers++
			}
			r.inject(1, 5004, packet(1, 0))
			r.inject(2, 5004, packet(1, 1)) // another host copies the SSRC
			r.inject(1, 5004, packet(2, 1))
			r.inject(2, 5008, testenv.Must(floor.Message{Kind: floor.Release, SSRC: 1, User: "alice"}.Marshal()))
			r.inject(1, 5004, packet(1, 0))
			if n, d := len(bob.frames(fire)), bob.Discards(); n != 1 || d[ue.NotOriginator] != strangers || d[ue.Late] != 1 {
				r.Errorf("%s: heard %d frames, discarded %v", name, n, d)
			}
			if s := testenv.Must(bob.Status(fire)); s.Floor != "O: has no permission" {
				r.Errorf("%s: the floor is in %q", name, s.Floor)
			}
		})
	}
}

func TestAFullDiskStopsOnlyItsSink(t *testing.T) {
	simulate(t, func(r *rig) {
		writes := 0
		bob := r.start("bob", ue.Config{Sinks: []func(ue.Call) media.Sink{func(ue.Call) media.Sink {
			return sinkFunc(func(media.Frame) error { writes++; return syscall.ENOSPC })
		}}})
		testenv.Must(0, r.start("alice", ue.Config{}).Call(fire, speech{frames: 50}))
		time.Sleep(time.Second)
		bob.want("B2.2 warning")
		time.Sleep(time.Second)
		if n := len(bob.frames(fire)); n != 50 || writes != 1 {
			r.Errorf("the other sink got %d frames, and the failed one %d", n, writes)
		}
	})
}

func TestAStuckSinkMissesFramesAlone(t *testing.T) {
	simulate(t, func(r *rig) {
		stuck := make(chan struct{})
		defer close(stuck)
		bob := r.start("bob", ue.Config{Sinks: []func(ue.Call) media.Sink{func(ue.Call) media.Sink {
			return sinkFunc(func(media.Frame) error { <-stuck; return nil })
		}}})
		testenv.Must(0, r.start("alice", ue.Config{}).Call(fire, speech{frames: 1100}))
		time.Sleep(time.Minute)
		if n, missed := len(bob.frames(fire)), bob.Discards()[ue.SlowSink]; n != 1100 || missed != 1100-1025 || testenv.Must(bob.Status(fire)).State != "B1" {
			r.Errorf("heard %d frames, and the stuck sink missed %d", n, missed)
		}
	})
}

func TestAFailingSourceEndsTheCall(t *testing.T) {
	simulate(t, func(r *rig) {
		alice := r.start("alice", ue.Config{})
		testenv.Must(0, alice.Call(fire, speech{1, errors.New("unplugged")}))
		time.Sleep(time.Second)
		alice.want("B2.1 warning B1.7")
		r.wantWire("8809:06 5008:81 5004:80 5008:84 8809:07")
	})
}

func TestAnUnknownCodecCostsOnlyTheMedia(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{})
		r.inject(1, ue.Port, broadcast(1, "alice", fire, strings.Replace(body, "96\r\n", "96\r\na=rtpmap:96 EVS/16000\r\n", 1)))
		if e := bob.want("B2.2 warning"); !strings.Contains(e[1].Text, "EVS/16000") {
			r.Error(e[1].Text)
		}
	})
}
