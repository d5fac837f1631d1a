// Differential evolution and particle swarms, each a generation's breeding in one pass.
#include "batch.cuh"

// best may be null.
KERNEL differential_trial(BATCH, double *__restrict__ trials, const double *__restrict__ x, const double *__restrict__ control,
              const double *__restrict__ best, uint32 fromCurrent, uint32 dim, const double *__restrict__ limits,
              uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  Words w = l.words(lane::PurposeBreed);
  auto donors = lane::Donors(w.v0, w.v1, w.v2, l.individual, width);
  uint32 forced = lane::Below(w.v3, dim);
  double weight = control[l.at(0)], rate = control[l.at(1)];
  for (uint32 j = 0; j < dim; j++) {
    w = j % 4 == 0 ? l.words(lane::PurposeBreed + 1 + j / 4) : Words{w.v1, w.v2, w.v3, 0};
    double own = x[l.at(j)], base = best ? best[l.in(j, 1, 0)] : x[l.in(j, width, donors.v2)];
    if (fromCurrent) base = lane::Displace(own, weight, base, own);
    double mutant = lane::Displace(base, weight, x[l.in(j, width, donors.v0)], x[l.in(j, width, donors.v1)]);
    trials[l.at(j)] = confine(l, lane::Cross(own, mutant, rate, w.v0, forced, double(j)), j, limits, boundary);
  }
}

KERNEL move_swarm(BATCH, double *__restrict__ x, double *__restrict__ velocity, const double *__restrict__ own,
           const double *__restrict__ guide, uint32 guideWidth, const double *__restrict__ inertias,
           const double *__restrict__ cognitives, const double *__restrict__ socials,
           const double *__restrict__ velocityLimits, uint32 dim, const double *__restrict__ box,
           const double *__restrict__ limits, uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  double inertia = inertias[l.run], cognitive = cognitives[l.run], social = socials[l.run], limit = velocityLimits[l.run];
  uint32 k = guideWidth == width ? l.individual : 0;
  Words w = {};
  for (uint32 j = 0; j < dim; j++) {
    w = j % 2 == 0 ? l.words(lane::PurposeBreed + 1 + j / 2) : Words{w.v2, w.v3, 0, 0};
    double here = x[l.at(j)];
    double v = lane::Pull(lane::Mul(inertia, velocity[l.at(j)]), cognitive, w.v0, own[l.at(j)], here);
    v = lane::Pull(v, social, w.v1, guide[l.in(j, guideWidth, k)], here);
    auto next = lane::Advance(here, v, lane::Mul(limit, box[2 * j + 1] - box[2 * j]), limits[2 * j], limits[2 * j + 1]);
    x[l.at(j)] = confine(l, next.v0, j, limits, boundary);
    velocity[l.at(j)] = next.v1;
  }
}

KERNEL best_neighbour(BATCH, uint32 *__restrict__ picks, const double *__restrict__ cost, uint32 reach) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 position = (l.individual + width - reach) % width, pick = position;
  int64 lowest = orderOf(cost[l.in(0, width, pick)]);
  for (uint32 i = 0; i < 2 * reach; i++) {
    if (++position == width) position = 0;
    int64 order = orderOf(cost[l.in(0, width, position)]);
    if (order < lowest) {
      lowest = order;
      pick = position;
    }
  }
  picks[l.index] = pick;
}
