// Choosing and moving individuals and runs.
#include "batch.cuh"

KERNEL choose(BATCH, uint32 *__restrict__ picks, uint32 among) {
  Lane l(PASS_BATCH);
  if (l.live) picks[l.index] = lane::Below(l.words(lane::BlockBreed).v0, among);
}

KERNEL join(BATCH, double *__restrict__ dst, const double *__restrict__ a, uint32 from, const double *__restrict__ b) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 k = l.individual;
  dst[l.index] = k < from ? a[l.in(0, from, k)] : b[l.in(0, width - from, k - from)];
}

KERNEL gather(BATCH, double *__restrict__ dst, const double *src, uint32 from, const double *more, uint32 moreFrom,
              const uint32 *__restrict__ picks, uint32 rows) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 pick = picks[l.index];
  if (pick >= from) {
    pick -= from;
    src = more;
    from = moreFrom;
  }
  for (uint32 row = 0; row < rows; row++) dst[l.at(row)] = src[l.in(row, from, pick)];
}

// Copies the runs at positions, stopped or not, from a tensor of srcRuns runs.
// Without positions it copies the first runs. A run is so many words wide.
KERNEL keep(uint32 first, uint32 end, uint32 runs, uint32 words, uint32 *__restrict__ dst,
            const uint32 *__restrict__ src, uint32 srcRuns, const uint32 *__restrict__ positions, uint32 rows) {
  uint32 index = first + blockIdx.x * kThreads + threadIdx.x;
  if (index >= end) return;
  uint32 run = positions ? positions[index / words] : index / words;
  for (uint64 row = 0; row < rows; row++) {
    dst[row * runs * words + index] = src[(row * srcRuns + run) * words + index % words];
  }
}
