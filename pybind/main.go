// Command pybind is the slinego shared library: build it with -buildmode=c-shared.
//
// It moves arrays between Arrow and golib, and holds no algorithm. slinego.h describes its interface.
package main

// #include "slinego.h"
import "C"

import (
	"encoding/json"
	"runtime/cgo"
	"time"
	"unsafe"

	"slinego/golib/job"
)

func main() {}

type exchange = C.struct_slinego_exchange

//export slinego_start
func slinego_start(x *C.struct_slinego_exchange) {
	guard(x, func() {
		c := newCall([]byte(C.GoString(&x.text[0])))
		x.call = C.uintptr_t(cgo.NewHandle(c))
		c.inputs = takeArrays(x)
		if c.started = true; c.Brief {
			c.run(operations[c.Operation])
		} else {
			go c.run(operations[c.Operation])
		}
		answer(x)
	})
}

//export slinego_wait
func slinego_wait(x *C.struct_slinego_exchange) { guard(x, func() { answer(x) }) }

//export slinego_feed
func slinego_feed(x *C.struct_slinego_exchange) {
	guard(x, func() {
		cgo.Handle(x.call).Value().(*call).chunks <- takeArrays(x)[0]
		answer(x)
	})
}

//export slinego_cancel
func slinego_cancel(x *C.struct_slinego_exchange) { guard(x, func() { end(x) }) }

// guard turns a panic on the calling thread into an error. The job guards its own goroutines.
func guard(x *exchange, work func()) {
	if err := job.Guard(work); err != nil {
		write(x, failure(err))
	}
}

// answer writes the call's next message, or its progress if none comes in time.
func answer(x *exchange) {
	c := cgo.Handle(x.call).Value().(*call)
	next := c.next(time.Duration(x.wait_ms) * time.Millisecond)
	if next.status == done || next.status == failed {
		end(x)
	}
	write(x, next)
}

func end(x *exchange) {
	handle := cgo.Handle(x.call)
	c := handle.Value().(*call)
	handle.Delete()
	x.call = 0
	c.close()
}

func write(x *exchange, m message) {
	text, err := json.Marshal(m.info)
	if err != nil || len(text) >= len(x.text) {
		m.free()
		m, text = message{status: failed}, []byte(`{"kind":"bug","message":"the reply could not be written"}`)
	}
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&x.text[0])), len(x.text)), append(text, 0))
	x.status = C.int32_t(m.status)
	clear(x.formats[:])
	for k, array := range m.arrays {
		x.formats[k] = C.char(array.format)
		C.slinego_export(array.data, C.int64_t(array.length), &x.arrays[k])
	}
}

// The values of enum slinego_status.
const (
	done    = C.SLINEGO_DONE
	part    = C.SLINEGO_PART
	pending = C.SLINEGO_PENDING
	failed  = C.SLINEGO_FAILED
)
