// The tournament of evolutionary programming. Truncation then ranks the losses like costs.
#include "batch.cuh"

KERNEL tournament(BATCH, const double *__restrict__ cost, uint32 opponents, double *__restrict__ losses) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  double own = cost[l.index], lost = 0;
  uint32 met = 0;
  auto meet = [&](uint32 opponent) {
    if (met++ < opponents) lost += lane::Loss(own, cost[l.in(0, width, opponent)]);
  };
  auto spend = [&](uint32 word) {
    auto pair = lane::BelowTwice(word, width);
    meet(pair.v0);
    if (width <= lane::MostPaired) meet(pair.v1);
  };
  uint32 block = lane::PurposeTournament;
  while (met < opponents) {
    Words w = l.words(block++);
    spend(w.v0);
    spend(w.v1);
    spend(w.v2);
    spend(w.v3);
  }
  losses[l.index] = lost;
}
