// Sampling from a multivariate normal distribution, and adapting its covariance. It follows statistics.cu.
#include "batch.cuh"

KERNEL sample_normal(BATCH, double *__restrict__ dst, uint32 rows) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  Words w = {};
  for (uint32 j = 0; j < rows; j += 2) {
    bool opens = j % 4 == 0;
    if (opens) w = l.words(lane::PurposeBreed + j / 4);
    auto z = lane::Normal(opens ? w.v0 : w.v2, opens ? w.v1 : w.v3);
    dst[l.at(j)] = z.v0;
    if (j + 1 < rows) dst[l.at(j + 1)] = z.v1;
  }
}

// The threads are the elements of dst from firstRow on.
KERNEL transform(BATCH, uint32 firstRow, double *__restrict__ dst, const double *__restrict__ matrix,
                 const double *__restrict__ src, uint32 n) {
  uint32 thread = first + blockIdx.x * kThreads + threadIdx.x, stride = runs * width;
  uint32 index = thread % stride, run = index / width;
  if (thread >= end || stop[run] != 0) return;
  uint64 i = firstRow + thread / stride;
  double sum = 0;
  for (uint64 k = 0; k < n; k++) sum = go::FMA(matrix[(k * n + i) * runs + run], src[k * stride + index], sum);
  dst[i * stride + index] = sum;
}

// The teams take the pairs as in covariance.
KERNEL rank_update(BATCH, uint32 teamSize, uint32 firstRow, double *__restrict__ matrix, const double *__restrict__ decay,
                   const double *__restrict__ path, const double *__restrict__ steps, const double *__restrict__ weights,
                   double pathRate, uint32 n) {
  __shared__ double shared[kThreads];
  RowTeam team(first, end, runs, stop, teamSize, firstRow);
  uint32 i = team.row % n, j = (i + team.row / n) % n;
  if (j < i) {
    uint32 lower = j;
    j = i, i = lower;
  }
  uint64 run = team.run, a = uint64(i) * runs + run, b = uint64(j) * runs + run;
  double sampled =
      team.mean(shared, width, [=](uint32 k) { return weights[run * width + k] * steps[a * width + k] * steps[b * width + k]; });
  if (!team.live || team.member != 0) return;
  double &entry = matrix[(uint64(i) * n + j) * runs + run];
  entry = lane::RankUpdate(entry, decay[run], pathRate, path[a], path[b], sampled);
}
