// The ledger: each run's best value and point, its counts, and whether it stops.
#include "batch.cuh"
#include "constants_gen.cuh"

struct Candidate {
  int64 order;
  uint32 individual;
};

INLINE Candidate better(Candidate a, Candidate b) {
  return b.order < a.order || (b.order == a.order && b.individual < a.individual) ? b : a;
}

KERNEL record(BATCH, uint32 teamSize, const double *__restrict__ x, const double *__restrict__ cost, uint32 dim,
              double used, double next, const double *__restrict__ target, const uint32 *__restrict__ maxGenerations,
              const double *__restrict__ maxEvaluations, double *best, double *__restrict__ bestX,
              double *__restrict__ final, uint32 *__restrict__ generations, double *__restrict__ evaluations) {
  __shared__ Candidate shared[kThreads];
  Team team(first, end, stop, teamSize);
  uint64 run = team.run;
  Candidate lowest = {orderOf(go::Inf(1)), ~0u};
  double record = go::Inf(1);
  if (team.live) {
    // Read before the barriers: the first member overwrites it after them.
    if (generation > 0) record = best[run];
    for (uint32 k = team.member; k < width; k += team.size) lowest = better(lowest, {orderOf(cost[run * width + k]), k});
  }
  lowest = team.reduce(shared, lowest, [](Candidate a, Candidate b) { return better(a, b); });
  if (!team.live) return;

  double value = cost[run * width + lowest.individual];
  if (generation == 0 || value < record) {
    record = value;
    for (uint64 j = team.member; j < dim; j += team.size) {
      bestX[j * runs + run] = x[(j * runs + run) * width + lowest.individual];
    }
  }
  if (team.member != 0) return;
  double spent = evaluations[run] + used;
  best[run] = record;
  final[run] = value;
  generations[run] = generation;
  evaluations[run] = spent;
  uint32 reason = record <= target[run]                 ? kStopTarget
                  : generation >= maxGenerations[run]   ? kStopGenerations
                  : next > maxEvaluations[run] - spent  ? kStopEvaluations
                                                        : kRunning;
  stop[run] = reason != kRunning && record == go::Inf(1) ? kStopNoFiniteValue : reason;
}
