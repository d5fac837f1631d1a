// Differential evolution and particle swarms, each a generation's breeding in one pass. The items are lanes.
#include "phase.cuh"

// best may be null.
PHASE(differential_trial, DifferentialTrial) {
  Lane l(a.over, i);
  Draws draws(a.random, l, generation);
  Words w = draws.words(lane::PurposeBreed);
  auto donors = lane::Donors(w.v0, w.v1, w.v2, l.individual, a.over.width.value);
  uint32 forced = lane::Below(w.v3, a.dim);
  double weight = a.control[i], rate = a.control[l.stride + i];
  const double *row = a.x + (i - l.individual);
  ROLLED for (uint32 j = 0; j < a.dim; j++, row += l.stride) {
    w = j % 4 == 0 ? draws.words(lane::PurposeBreed + 1 + j / 4) : Words{w.v1, w.v2, w.v3, 0};
    double own = row[l.individual], base = a.best ? a.best[j * a.runs + l.run] : row[donors.v2];
    if (a.fromCurrent) base = lane::Displace(own, weight, base, own);
    double mutant = lane::Displace(base, weight, row[donors.v0], row[donors.v1]);
    a.trials[j * l.stride + i] = confine(draws, lane::Cross(own, mutant, rate, w.v0, forced, double(j)), j, a.limits[j], a.boundary);
  }
}

PHASE(move_swarm, MoveSwarm) {
  Lane l(a.over, i);
  Draws draws(a.random, l, generation);
  double inertia = a.inertia[l.run], cognitive = a.cognitive[l.run], social = a.social[l.run], limit = a.limit[l.run];
  const double *guide = a.guide + (a.guides.width == a.over.width.value ? i : l.run);
  Words w = {};
  ROLLED for (uint32 j = 0, at = i; j < a.dim; j++, at += l.stride, guide += a.guides.stride) {
    w = j % 2 == 0 ? draws.words(lane::PurposeBreed + 1 + j / 2) : Words{w.v2, w.v3, 0, 0};
    double here = a.x[at];
    double v = lane::Pull(lane::Mul(inertia, a.velocity[at]), cognitive, w.v0, a.own[at], here);
    v = lane::Pull(v, social, w.v1, *guide, here);
    Interval box = a.box[j], limits = a.limits[j];
    auto next = lane::Advance(here, v, lane::Mul(limit, box.upper - box.lower), limits.lower, limits.upper);
    a.x[at] = confine(draws, next.v0, j, limits, a.boundary);
    a.velocity[at] = next.v1;
  }
}

PHASE(best_neighbour, BestNeighbour) {
  Lane l(a.over, i);
  const double *costs = a.cost + (i - l.individual);
  uint32 width = a.over.width.value, position = divide(l.individual + width - a.reach, a.over.width).remainder, pick = position;
  int64 lowest = orderOf(costs[pick]);
  ROLLED for (uint32 k = 0; k < 2 * a.reach; k++) {
    if (++position == width) position = 0;
    int64 order = orderOf(costs[position]);
    if (order < lowest) {
      lowest = order;
      pick = position;
    }
  }
  a.picks[i] = pick;
}
