// The C interface of the slinego library. python/slinego/_native/library.py mirrors it.
//
// A call is a conversation over one exchange, which the caller zeroes and keeps in place:
//
//   void slinego_start(struct slinego_exchange *);   takes the request and its arrays, then waits
//   void slinego_wait(struct slinego_exchange *);    waits again, after PENDING or PART
//   void slinego_feed(struct slinego_exchange *);    the same after PART, but takes one more array first
//   void slinego_cancel(struct slinego_exchange *);  stops the call and joins its threads
//
// These four enter Go, as does slinego_configure(int most_cores, char *simd), which is called once before them.
// Those declared below are plain C, and safe in a forked child.
#ifndef SLINEGO_H
#define SLINEGO_H

#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define SLINEGO_API __declspec(dllexport)
#else
#define SLINEGO_API
#endif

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

enum { SLINEGO_ARRAYS = 16, SLINEGO_TEXT = 2048 };

struct slinego_exchange {
  uintptr_t call;   // not zero while the call lives
  int32_t wait_ms;  // how long to wait before answering PENDING
  int32_t status;
  char formats[SLINEGO_ARRAYS + 8];  // one Arrow format letter for each array, then NUL
  char text[SLINEGO_TEXT];           // JSON, both ways
  struct ArrowArray arrays[SLINEGO_ARRAYS];
};

// Releases the arrays that nobody took from the exchange.
SLINEGO_API void slinego_discard(struct slinego_exchange *exchange);

// Returns NULL when there is no memory. Fresh memory is all zeros.
void *slinego_allocate(size_t bytes, int *is_fresh);
void slinego_free(void *data);
// Makes a flat Arrow array that owns data, a buffer from slinego_allocate.
void slinego_export(void *data, int64_t length, struct ArrowArray *out);
SLINEGO_API int64_t slinego_live_buffers(void);

// What objects.c needs of CPython. python/slinego/_native/objects.py names each.
struct slinego_python {
  void *(*type)(void *);
  void (*release)(void *);
  const char *(*as_text)(void *, ptrdiff_t *);
  long long (*as_integer)(void *, int *);
  void (*clear_error)(void);
  ptrdiff_t (*size)(void *);
  void *(*list_item)(void *, ptrdiff_t), *(*tuple_item)(void *, ptrdiff_t);
  void *str, *list, *tuple;
};

// A column on its way out of Python objects, which must all be of one kind: exactly str, or exactly int.
struct slinego_gathering {
  void *kind;
  int64_t *values;  // a zero, then each integer or the end of each text
  char *letters;
  int64_t filled, room, needed;  // values so far; bytes that letters has, and that it needs when it is full
};

enum { SLINEGO_GATHERED, SLINEGO_FULL, SLINEGO_UNFIT };

// These three need the GIL. rows is a list of lists and tuples that nothing else changes, and bounds is where each starts.
// Gathering goes on from value number filled, which is in the given row, up to end.
SLINEGO_API int slinego_gather_array(const struct slinego_python *, struct slinego_gathering *, const char *objects,
                                     ptrdiff_t stride, int64_t end);
SLINEGO_API int slinego_measure_rows(const struct slinego_python *, void *rows, int64_t *bounds, int64_t first, int64_t end);
SLINEGO_API int slinego_gather_rows(const struct slinego_python *, struct slinego_gathering *, void *rows, const int64_t *bounds,
                                    int64_t row, int64_t end);

#endif
