package ue

import (
	"errors"
	"fmt"
	"sync/atomic"

	"example.com/shall/runtime/media"
)

// A sink may fall this far behind before it misses frames.
const sinkFrames, sinkOctets = 1024, 16 << 20

// sinkQueue keeps a slow or failing sink away from the call.
type sinkQueue struct {
	frames chan media.Frame
	octets atomic.Int64
}

var errSlowSink = errors.New("a sink is too slow, and misses frames")

func (s *session) render(f media.Frame) {
	if s.muted {
		return
	}
	if s.sinks == nil {
		for _, open := range s.ue.config.Sinks {
			q, call := &sinkQueue{frames: make(chan media.Frame, sinkFrames)}, s.call
			s.sinks = append(s.sinks, q)
			s.ue.workers.Go(func() { s.drain(q, open(call), call) })
		}
	}
	for _, q := range s.sinks {
		if size := int64(len(f.Data)); len(q.frames) < sinkFrames && q.octets.Load()+size <= sinkOctets {
			q.octets.Add(size)
			q.frames <- f
		} else {
			s.discard(SlowSink, s.call.From, errSlowSink)
		}
	}
}

// drain runs without the lock, and may outlast the call.
func (l *leg) drain(q *sinkQueue, sink media.Sink, call Call) {
	finish := func(err error) {
		if err, sink = errors.Join(err, sink.Close()), nil; err != nil {
			l.ue.mu.Lock()
			defer l.ue.mu.Unlock()
			l.warn(fmt.Errorf("%v is no longer saved or played: %w", call, err))
		}
	}
	for f := range q.frames {
		if q.octets.Add(-int64(len(f.Data))); sink == nil {
			continue
		}
		if err := sink.Write(f); err != nil {
			finish(err)
		}
	}
	if sink != nil {
		finish(nil)
	}
}
