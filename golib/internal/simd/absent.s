//go:build !amd64

#include "textflag.h"

// Active never selects these on another processor. They let the dispatch link.
#define ABSENT(name) TEXT name(SB), NOSPLIT, $0; UNDEF

ABSENT(·gatherAVX2); ABSENT(·gatherAVX512); ABSENT(·atLeast8AVX2); ABSENT(·atLeast8AVX512)
ABSENT(·atLeast32AVX2); ABSENT(·atLeast32AVX512); ABSENT(·nonZeroAVX512); ABSENT(·drainAVX2)
ABSENT(·drainAVX512); ABSENT(·sieveAVX2); ABSENT(·sieveAVX512); ABSENT(·sortShortAVX512)
ABSENT(·packAVX2); ABSENT(·packAVX512); ABSENT(·unpackAVX2); ABSENT(·unpackAVX512)
ABSENT(·sumRowsAVX2); ABSENT(·sumRowsAVX512); ABSENT(·scaleAVX512); ABSENT(·dependAVX512)
ABSENT(·tally8AVX2); ABSENT(·tally32AVX2); ABSENT(·descentsAVX2); ABSENT(·prefetchListsAVX2)
ABSENT(·addColumnsAVX2); ABSENT(·addColumnsAVX512); ABSENT(·unsliceAVX2); ABSENT(·unsliceBytesAVX2)
ABSENT(·unsliceAVX512); ABSENT(·joinAVX2); ABSENT(·joinAVX512); ABSENT(·shortRowsAVX512)
ABSENT(·dealAVX2); ABSENT(·intersectAVX512); ABSENT(·prefetchRowsAVX2); ABSENT(·censusAVX2)
ABSENT(·markAVX2); ABSENT(·keepAVX2); ABSENT(·keepAVX512); ABSENT(·renumberAVX512)
ABSENT(·drainCountsAVX512); ABSENT(·keysAVX2); ABSENT(·viewKeysAVX2); ABSENT(·guessAVX2)
ABSENT(·confirmAVX2); ABSENT(·byteKindsAVX2); ABSENT(·pullAVX2); ABSENT(·commitAVX2)
ABSENT(·pushAVX2); ABSENT(·subtractRowsAVX2); ABSENT(·pullAVX512); ABSENT(·commitAVX512)
ABSENT(·pushAVX512); ABSENT(·subtractRowsAVX512); ABSENT(·weighAVX2); ABSENT(·scaleAVX2)
ABSENT(·dependAVX2); ABSENT(·sortShortAVX2); ABSENT(·nonZeroAVX2); ABSENT(·shortRowsAVX2)
ABSENT(·drainCountsAVX2); ABSENT(·seamsAVX2); ABSENT(·pickAVX2); ABSENT(·copyRowsAVX2)
ABSENT(·renumberAVX2); ABSENT(·tallyReachingAVX2); ABSENT(·tallyMarkingAVX2); ABSENT(·lookUpAVX2)
ABSENT(·resetAVX2); ABSENT(·packRowAVX2); ABSENT(·unpackShortAVX2); ABSENT(·accumulateAVX2)
ABSENT(·keepPossibleAVX2); ABSENT(·packShortAVX2); ABSENT(·claimAVX2); ABSENT(·scatterAVX2)
ABSENT(·tallySlotsAVX2); ABSENT(·keepSlotsAVX2); ABSENT(·withinAVX2); ABSENT(·probeTileAVX2); ABSENT(·countSmallerAVX2)
