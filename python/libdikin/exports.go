package main

// #include <stdint.h>
import "C"

import (
	"runtime/cgo"
	"slices"
	"time"
	"unsafe"
)

func jobOf(handle C.uintptr_t) *job { return cgo.Handle(handle).Value().(*job) }

// dikinOpen returns the handle of a job for a copy of the request.
//
//export dikinOpen
func dikinOpen(request *byte, size C.int64_t) C.uintptr_t {
	return C.uintptr_t(cgo.NewHandle(newJob(slices.Clone(unsafe.Slice(request, size)))))
}

// dikinPoll waits for the next event and returns its size in bytes: 0 if none came
// in time, and −1 if the job has ended.
//
//export dikinPoll
func dikinPoll(handle C.uintptr_t, milliseconds C.int64_t) C.int64_t {
	return C.int64_t(jobOf(handle).poll(time.Duration(milliseconds) * time.Millisecond))
}

// dikinRead copies the event that dikinPoll has just measured.
//
//export dikinRead
func dikinRead(handle C.uintptr_t, dst *byte, size C.int64_t) {
	copy(unsafe.Slice(dst, size), jobOf(handle).event)
}

// dikinCancel asks the job to end with its best result so far.
//
//export dikinCancel
func dikinCancel(handle C.uintptr_t) { jobOf(handle).cancel() }

// dikinClose abandons the job and frees the handle.
//
//export dikinClose
func dikinClose(handle C.uintptr_t) {
	jobOf(handle).abandon()
	cgo.Handle(handle).Delete()
}
