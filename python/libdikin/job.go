package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"
)

// tasks lists what a request can ask for. Each returns the event of its result.
var tasks = map[string]func(context.Context, *job, *request) ([]byte, error){
	"solve":   solve,
	"qap":     solveQAP,
	"methods": listMethods,
}

// job runs one request on a goroutine of its own, from the first poll on.
type job struct {
	start     func()
	cancel    context.CancelFunc
	events    chan []byte
	abandoned chan struct{}
	// event is what the last poll received.
	event []byte
}

func newJob(message []byte) *job {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job{cancel: cancel, events: make(chan []byte), abandoned: make(chan struct{})}
	j.start = func() {
		defer close(j.events)
		j.send(j.run(ctx, message))
	}
	return j
}

// run returns the last event of the job.
func (j *job) run(ctx context.Context, message []byte) (event []byte) {
	defer func() {
		if cause := recover(); cause != nil {
			event = encode("panic", fields{"text": fmt.Sprintf("%v\n%s", cause, debug.Stack())})
		}
	}()
	r, err := decode(message)
	if err == nil {
		event, err = tasks[r.Task](ctx, j, r)
	}
	if err != nil {
		return encode("error", fields{"text": err.Error()})
	}
	return event
}

// send blocks until the event is polled or the job is abandoned.
func (j *job) send(event []byte) {
	select {
	case j.events <- event:
	case <-j.abandoned:
	}
}

// sendAndWait also waits until the caller has dealt with the event, which it shows by
// polling again.
func (j *job) sendAndWait(event []byte) {
	j.send(event)
	j.send(nil)
}

// Write sends a piece of the log.
func (j *job) Write(text []byte) (int, error) {
	j.send(encode("log", fields{"text": string(text)}))
	return len(text), nil
}

func (j *job) poll(patience time.Duration) (size int) {
	if j.start != nil {
		go j.start()
		j.start = nil
	}
	select {
	case event, open := <-j.events:
		if j.event = event; !open {
			return -1
		}
		return len(event)
	case <-time.After(patience):
		return 0
	}
}

func (j *job) abandon() {
	j.cancel()
	close(j.abandoned)
}
