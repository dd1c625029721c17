// UNROLLED runs a scalar step on the CX values at SI, which are 32 bits wide. The step is given its offset from SI.
#define UNROLLED(step) \
	JMP     fours                       \
	PCALIGN $32                         \
four:                                   \
	step(0); step(4); step(8); step(12) \
	ADDQ    $16, SI                     \
fours:                                  \
	SUBQ    $4, CX                      \
	JGE     four                        \
	ADDQ    $4, CX                      \
	JMP     ones                        \
one:                                    \
	step(0)                             \
	ADDQ    $4, SI                      \
ones:                                   \
	DECQ    CX                          \
	JGE     one
