//go:build !amd64

#include "textflag.h"

// The amd64 routines are never called on another processor, but the linker needs a body for each.
#define ABSENT(name) TEXT name(SB), NOSPLIT, $0; UNDEF

ABSENT(·addColumnsAVX2); ABSENT(·addColumnsAVX512); ABSENT(·atLeast32AVX2); ABSENT(·atLeast32AVX512)
ABSENT(·atLeast8AVX2); ABSENT(·atLeast8AVX512); ABSENT(·boundaryDescentsAVX2); ABSENT(·copyRowsAVX2)
ABSENT(·descentsAVX2); ABSENT(·extractAVX2); ABSENT(·extractCountsAVX2); ABSENT(·extractCountsAVX512); ABSENT(·filterRanksAVX2)
ABSENT(·filterRanksAVX512); ABSENT(·gatherAVX2); ABSENT(·gatherAVX512); ABSENT(·joinListsAVX2)
ABSENT(·joinListsAVX512); ABSENT(·mismatchesAVX2); ABSENT(·nonZeroAVX2); ABSENT(·nonZeroAVX512)
ABSENT(·packAVX2); ABSENT(·probeHomeSlotsBMI2); ABSENT(·probeTileAVX2); ABSENT(·pullAVX2)
ABSENT(·pullAVX512); ABSENT(·pushAVX2); ABSENT(·pushAVX512); ABSENT(·scatterPostingsBMI2)
ABSENT(·selectRowsAVX2); ABSENT(·shortRowsAVX2); ABSENT(·shortRowsAVX512); ABSENT(·sortShortAVX2); ABSENT(·subtractRowsAVX2)
ABSENT(·subtractRowsAVX512); ABSENT(·sumRowsAVX2); ABSENT(·sumRowsAVX512); ABSENT(·unpackRowsAVX2)
ABSENT(·unsliceAVX2); ABSENT(·unsliceAVX512); ABSENT(·unsliceBytesAVX2); ABSENT(·weighPOPCNT)
ABSENT(·scanColumnsAVX2); ABSENT(·filterPairsPOPCNT); ABSENT(·markSeenAVX2); ABSENT(·setLanesAVX2); ABSENT(·dependenciesAVX2)
ABSENT(·repelAVX2)
