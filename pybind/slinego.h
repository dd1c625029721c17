// The C interface of the slinego library. python/slinego/_native/library.py mirrors it.
//
// A call is a conversation over one exchange, which the caller zeroes and keeps in place:
//
//   void slinego_start(struct slinego_exchange *);   takes the request and its arrays, then waits
//   void slinego_wait(struct slinego_exchange *);    waits again, after PENDING or PART
//   void slinego_feed(struct slinego_exchange *);    the same after PART, but takes one more array first
//   void slinego_cancel(struct slinego_exchange *);  stops the call and joins its threads
//
// These four enter Go. Those declared below are plain C, and safe in a forked child.
#ifndef SLINEGO_H
#define SLINEGO_H

#include <stddef.h>
#include <stdint.h>

#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE
// The layout is fixed by the Arrow C data interface.
struct ArrowArray {
  int64_t length, null_count, offset, n_buffers, n_children;
  const void **buffers;
  struct ArrowArray **children, *dictionary;
  void (*release)(struct ArrowArray *);
  void *private_data;
};
#endif

enum slinego_status {
  SLINEGO_DONE,     // text and arrays hold the result
  SLINEGO_PART,     // they hold one part of it, and more follow
  SLINEGO_PENDING,  // text holds the progress
  SLINEGO_FAILED,   // text holds the error
};

enum { SLINEGO_ARRAYS = 8, SLINEGO_TEXT = 2048 };

struct slinego_exchange {
  uintptr_t call;   // not zero while the call lives
  int32_t wait_ms;  // how long to wait before answering PENDING
  int32_t status;
  char formats[SLINEGO_ARRAYS + 8];  // one Arrow format letter for each array, then NUL
  char text[SLINEGO_TEXT];           // JSON, both ways
  struct ArrowArray arrays[SLINEGO_ARRAYS];
};

// Releases the arrays that nobody took from the exchange.
void slinego_discard(struct slinego_exchange *exchange);

// Returns NULL when there is no memory.
void *slinego_allocate(size_t bytes, int zeroed);
void slinego_free(void *data);
// Makes a flat Arrow array that owns data, a buffer from slinego_allocate.
void slinego_export(void *data, int64_t length, struct ArrowArray *out);
int64_t slinego_live_buffers(void);

#endif
