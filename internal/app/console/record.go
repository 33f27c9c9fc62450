package console

import (
	"cmp"
	"fmt"
	"path/filepath"
	"sync/atomic"
	"time"

	"example.com/shall/runtime/media"
	"example.com/shall/runtime/ue"
)

// DefaultRecordLimit is how many MiB one run may record.
const DefaultRecordLimit = 1024

// fileCost is what a recording counts for when it is empty, so that the limit bounds their number too.
const fileCost = 64 << 10

// recorder saves calls, until peers have made it save as much as it may.
type recorder struct {
	*console
	limit int64 // MiB
	used  atomic.Int64
}

func newRecorder(c *console) *recorder {
	return &recorder{console: c, limit: cmp.Or(c.RecordLimit, DefaultRecordLimit)}
}

func (r *recorder) open(call ue.Call) media.Sink { // the name holds no text of the peer's
	name := fmt.Sprintf("%s-%04X", time.Now().Format("20060102-150405"), call.ID)
	r.used.Add(fileCost)
	return &recording{Recording: media.Record(filepath.Join(r.Record, name)), call: call, recorder: r}
}

// recording tells the user of its files once they are complete.
type recording struct {
	*media.Recording
	call     ue.Call
	recorder *recorder
	counted  int64
}

func (r *recording) Write(f media.Frame) error {
	if (r.recorder.used.Load()+int64(len(f.Data)))>>20 >= r.recorder.limit {
		return fmt.Errorf("the recordings have reached --record-limit, %d MiB", r.recorder.limit)
	}
	err := r.Recording.Write(f)
	r.recorder.used.Add(r.Size() - r.counted)
	r.counted = r.Size()
	return err
}

func (r *recording) Close() error {
	err := r.Recording.Close()
	for _, path := range r.Files() {
		line := lineOf(ue.Event{Kind: "recorded", Group: r.call.Group, Call: r.call, Text: path})
		line.File = path
		r.recorder.print(line)
	}
	return err
}
