// The first population. box holds each coordinate's lower and upper bound.
#include "batch.cuh"

// A uniform point of coordinate j's interval, from the block that serves its pair.
INLINE double between(const Words &w, uint32 j, double lower, double upper) {
  return j % 2 == 0 ? lane::Between(w.v0, w.v1, lower, upper) : lane::Between(w.v2, w.v3, lower, upper);
}

KERNEL init_uniform(BATCH, double *__restrict__ x, uint32 dim, const double *__restrict__ box) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  Words w = {};
  for (uint32 j = 0; j < dim; j++) {
    if (j % 2 == 0) w = l.words(lane::PurposeInit + j / 2);
    x[l.at(j)] = between(w, j, box[2 * j], box[2 * j + 1]);
  }
}

KERNEL init_at_start(BATCH, double *__restrict__ x, uint32 dim, const double *__restrict__ start) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  for (uint32 j = 0; j < dim; j++) x[l.at(j)] = start[j];
}

KERNEL fill(BATCH, double *__restrict__ dst, uint32 rows, const double *__restrict__ value) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  for (uint32 row = 0; row < rows; row++) dst[l.at(row)] = value[l.run];
}
