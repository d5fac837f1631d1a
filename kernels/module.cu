// The one translation unit, which becomes esgpu.ptx.
#include "initialise.cu"
#include "mutate.cu"
#include "evaluate.cu"
#include "record.cu"
#include "statistics.cu"
#include "truncate.cu"
#include "roulette.cu"
#include "gather.cu"
