// Choosing and moving individuals and runs.
#include "batch.cuh"

KERNEL choose(BATCH, uint32 *__restrict__ picks, uint32 among) {
  Lane l(PASS_BATCH);
  if (l.live) picks[l.index] = lane::Below(l.words(lane::PurposeBreed).v0, among);
}

KERNEL join(BATCH, double *__restrict__ dst, const double *__restrict__ a, uint32 from, const double *__restrict__ b) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 k = l.individual;
  dst[l.index] = k < from ? a[l.in(0, from, k)] : b[l.in(0, width - from, k - from)];
}

#define PART(n) double *__restrict__ dst##n, const double *src##n, const double *more##n, uint32 rows##n

// Moves the same individuals in three tensors. One that is not wanted has no rows.
KERNEL gather(BATCH, const uint32 *__restrict__ picks, uint32 srcWidth, uint32 moreWidth, PART(0), PART(1), PART(2)) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 pick = picks[l.index];
  bool inMore = pick >= srcWidth;
  uint32 from = inMore ? moreWidth : srcWidth, k = inMore ? pick - srcWidth : pick;
  auto move = [&](double *dst, const double *src, uint32 rows) {
    for (uint32 row = 0; row < rows; row++) dst[l.at(row)] = src[l.in(row, from, k)];
  };
  move(dst0, inMore ? more0 : src0, rows0);
  move(dst1, inMore ? more1 : src1, rows1);
  move(dst2, inMore ? more2 : src2, rows2);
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
