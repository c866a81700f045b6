package main

import (
	"bytes"
	"encoding/binary"
	"testing"
	"time"
)

// The Python tests cover the tasks. These cover what no Python caller can provoke or see.

func jobFor(header string) *job {
	return newJob(append(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header...))
}

func TestPanicBecomesAnEvent(t *testing.T) {
	j := jobFor(`{"task": "solve", "data": {"c": [0, 1]}}`) // c lies beyond the message
	if j.poll(time.Minute); !bytes.Contains(j.event, []byte(`"kind":"panic"`)) {
		t.Errorf("the event is %q", j.event)
	}
	if size := j.poll(time.Minute); size != -1 {
		t.Errorf("the job goes on, with an event of size %d", size)
	}
}

func TestAbandonedJobNeedsNoReader(t *testing.T) {
	j := jobFor(`{"task": "solve", "settings": {"verbose": true}, "data": {"observe": true}}`)
	j.abandon()
	j.start() // would block for ever on its first line of the log
	if _, open := <-j.events; open {
		t.Error("the job has not ended")
	}
}
