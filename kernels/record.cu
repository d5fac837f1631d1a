// The run state: each run's best value and point, its counts, and whether it stops.
#include "batch.cuh"
#include "constants_gen.cuh"

struct Candidate {
  int64 order;
  uint32 individual;
};

INLINE Candidate better(Candidate a, Candidate b) {
  return b.order < a.order || (b.order == a.order && b.individual < a.individual) ? b : a;
}

// Returns to every member the position of the run's first lowest cost.
INLINE uint32 firstLowest(const Team &team, Candidate *shared, const double *cost, uint32 width) {
  Candidate lowest = {orderOf(go::Inf(1)), ~0u};
  for (uint32 k = team.member; team.live && k < width; k += team.size) {
    lowest = better(lowest, {orderOf(cost[uint64(team.run) * width + k]), k});
  }
  return team.reduce(shared, lowest, [](Candidate a, Candidate b) { return better(a, b); }).individual;
}

// survivors and converged may be null, and so may mean with meanTarget.
KERNEL record(BATCH, uint32 teamSize, const double *x, const double *cost, uint32 costWidth, const double *survivors,
              uint32 survivorsWidth, const double *mean, const double *meanTarget, const double *converged,
              uint32 dim, double used, double next,
              const double *__restrict__ target, const uint32 *__restrict__ maxGenerations,
              const double *__restrict__ maxEvaluations, double *best, double *__restrict__ bestX, double *final,
              uint32 *__restrict__ generations, double *__restrict__ evaluations) {
  __shared__ Candidate shared[2][kThreads];
  Team team(first, end, stop, teamSize);
  uint64 run = team.run;
  // Read before the barriers: the first member overwrites it after them.
  double record = team.live && generation > 0 ? best[run] : go::Inf(1);
  uint32 winner = firstLowest(team, shared[0], cost, costWidth);
  uint32 survivor = survivors ? firstLowest(team, shared[1], survivors, survivorsWidth) : 0;
  if (!team.live) return;

  double value = cost[run * costWidth + winner];
  if (generation == 0 || value < record) {
    record = value;
    for (uint64 j = team.member; j < dim; j += team.size) bestX[j * runs + run] = x[(j * runs + run) * costWidth + winner];
  }
  if (team.member != 0) return;
  double spent = evaluations[run] + used;
  best[run] = record;
  final[run] = survivors ? survivors[run * survivorsWidth + survivor] : value;
  generations[run] = generation;
  evaluations[run] = spent;
  uint32 limit = generation >= maxGenerations[run]    ? kStopGenerations
                 : next > maxEvaluations[run] - spent ? kStopEvaluations
                 : converged && converged[run] != 0   ? kStopConverged
                                                      : kRunning;
  stop[run] = limit != kRunning && limit != kStopConverged && record == go::Inf(1) ? kStopNoFiniteValue
              : record <= target[run]                   ? kStopTarget
              : mean && mean[run] <= meanTarget[run]    ? kStopMeanTarget
                                                        : limit;
}
