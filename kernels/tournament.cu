// The tournament of evolutionary programming. Truncation then ranks the losses. The items are lanes.
#include "phase.cuh"

PHASE(tournament, Tournament) {
  Lane l(a.over, i);
  Draws draws(a.random, l, generation);
  const double *costs = a.cost + (i - l.individual);
  double own = costs[l.individual], lost = 0;
  uint32 met = 0, width = a.over.width.value;
  auto meet = [&](uint32 opponent) {
    if (met++ < a.opponents) lost += lane::Loss(own, costs[opponent]);
  };
  auto spend = [&](uint32 word) {
    auto pair = lane::BelowTwice(word, width);
    meet(pair.v0);
    if (width <= lane::MostPaired) meet(pair.v1);
  };
  ROLLED for (uint32 purpose = lane::PurposeTournament; met < a.opponents; purpose++) {
    Words w = draws.words(purpose);
    spend(w.v0);
    spend(w.v1);
    spend(w.v2);
    spend(w.v3);
  }
  a.keys[i] = orderOf(lost);
}
