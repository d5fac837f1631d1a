// Statistics of a run's individuals, row by row.
#include "batch.cuh"

// A RowTeam is a team for one row of one run, of at most 32 threads. Neighbouring
// teams have neighbouring runs, and so touch neighbouring elements.
struct RowTeam : Team {
  uint32 row;

  __device__ RowTeam(uint32 first, uint32 end, uint32 runs, const uint32 *stop, uint32 size, uint32 firstRow)
      : Team(first, 0, stop, size) {
    uint32 team = run;
    row = firstRow + team / runs;
    run = team % runs;
    live = team < end / size && stop[run] == 0;
  }

  // Each member holds one of the 32 partial sums of docs/numerics.md. A smaller
  // team lacks only sums of +0, which change nothing because no sum is ever -0.
  template <class Term> __device__ double mean(double *shared, uint32 width, Term term) const {
    double sum = 0;
    for (uint32 k = member; live && k < width; k += size) sum += term(k);
    return reduce(shared, sum, [](double a, double b) { return a + b; }) / double(width);
  }
};

KERNEL reduce_mean(BATCH, uint32 teamSize, uint32 firstRow, double *dst, const double *src) {
  __shared__ double shared[kThreads];
  RowTeam team(first, end, runs, stop, teamSize, firstRow);
  uint64 at = uint64(team.row) * runs + team.run;
  double mean = team.mean(shared, width, [=](uint32 k) { return src[at * width + k]; });
  if (team.live && team.member == 0) dst[at] = mean;
}

// The highest finite cost is the lowest of their negatives.
KERNEL reduce_extreme(BATCH, uint32 teamSize, uint32 firstRow, double *dst, const double *src, uint32 highest) {
  __shared__ double shared[kThreads];
  RowTeam team(first, end, runs, stop, teamSize, firstRow);
  uint64 at = uint64(team.row) * runs + team.run;
  auto lower = [](double a, double b) { return orderOf(b) < orderOf(a) ? b : a; };
  double lowest = go::Inf(1);
  for (uint32 k = team.member; team.live && k < width; k += team.size) {
    double cost = src[at * width + k];
    lowest = lower(lowest, highest && cost != go::Inf(1) ? -cost : cost);
  }
  lowest = team.reduce(shared, lowest, lower);
  if (team.live && team.member == 0) dst[at] = highest ? -lowest : lowest;
}

// A team's row numbers one of the n(n+1)/2 pairs. They go along the diagonals,
// wrapping round, which meets each pair once and needs no square root.
KERNEL covariance(BATCH, uint32 teamSize, uint32 firstRow, double *__restrict__ dst, const double *__restrict__ x,
                  const double *__restrict__ means, uint32 n) {
  __shared__ double shared[kThreads];
  RowTeam team(first, end, runs, stop, teamSize, firstRow);
  uint64 i = team.row % n, j = (uint32(i) + team.row / n) % n;
  uint64 a = i * runs + team.run, b = j * runs + team.run;
  double meanA = means[a], meanB = means[b];
  double mean = team.mean(shared, width, [=](uint32 k) { return (x[a * width + k] - meanA) * (x[b * width + k] - meanB); });
  if (team.live && team.member == 0) dst[(i * n + j) * runs + team.run] = dst[(j * n + i) * runs + team.run] = mean;
}
