// PREFETCH asks for the list 16 nodes ahead, and for the start of the one 32 ahead. It uses AX.
// SI is the lists, R8 their starts, R9 the nodes, R13 the capacity of those, and BX the current one.
#define PREFETCH(hint) \
	LEAQ       32(BX), AX        \
	CMPQ       AX, R13           \
	JGE        7(PC)             \
	MOVL       128(R9)(BX*4), AX \
	PREFETCHT0 (R8)(AX*8)        \
	MOVL       64(R9)(BX*4), AX  \
	MOVQ       (R8)(AX*8), AX    \
	hint       (SI)(AX*4)        \
	hint       63(SI)(AX*4)

// NEXT_LIST points DX at the list of the current node, and moves on to the next.
// With AVX2 the hint is PREFETCHNTA, which keeps the lists from pushing the counters out of the cache.
#define NEXT_LIST(hint) \
	PREFETCH(hint)      \
	MOVL (R9)(BX*4), AX \
	INCQ BX             \
	MOVQ (R8)(AX*8), AX \
	LEAQ (SI)(AX*4), DX
