// Recombination. A child that does not recombine is a copy of its first parent. The items are lanes.
#include "phase.cuh"

// Hands out a rule's words in order.
struct RuleWords {
  uint32 variant, used;
  Words ahead;  // the next word comes first, since an indexed array would be in local memory

  __device__ __forceinline__ uint32 next(const Draws &draws) {
    if (used % 4 == 1) ahead = draws.words(lane::RulePurpose(used, variant));
    used++;
    uint32 word = ahead.v0;
    ahead = {ahead.v1, ahead.v2, ahead.v3, 0};
    return word;
  }
};

PHASE(recombine, Recombine) {
  Lane l(a.over, i);
  Draws draws(a.random, l, generation);
  const uint32 rule = a.rule, cuts = a.cuts, variant = a.variant, from = a.from.width, dim = a.dim;
  Words w = draws.words(lane::PurposeRecombine);
  RuleWords words = {variant, 0, {variant ? w.v3 : w.v2, 0, 0, 0}};
  bool recombines = lane::Gate(w.v0, lane::RateThreshold(a.rate[l.run])) & lane::Passed;
  uint32 pick = a.picks[i], mate = a.mates ? a.mates[i] : pick;
  uint32 word = 0, made = 0;
  const double *row = a.src + l.run * from;
  ROLLED for (uint32 j = 0; j < a.rows; j++, row += a.from.stride) {
    auto of = [&](uint32 parent) { return row[parent]; };
    double x;
    if (!recombines) {
      x = of(pick);
    } else if (rule == kDiscrete) {
      if (j % 32 == 0) word = words.next(draws);
      x = of(word >> j % 32 & 1 ? mate : pick);
    } else if (rule == kIntermediate) {
      x = lane::Midpoint(of(pick), of(mate));
    } else if (rule == kGlobalDiscrete) {
      x = of(lane::Below(words.next(draws), from));
    } else if (rule == kGlobalIntermediate) {
      auto pair = lane::BelowTwice(words.next(draws), from);
      if (from > lane::MostPaired) pair.v1 = lane::Below(words.next(draws), from);
      x = lane::Midpoint(of(pair.v0), of(pair.v1));
    } else if (cuts == 1) {
      if (j == 0) word = words.next(draws);
      x = of(lane::PastCut(word, dim - 1, j) ? mate : pick);
    } else {
      if (j > 0 && made < cuts) made += lane::CutsHere(words.next(draws), dim - j, cuts - made);
      x = of(made % 2 ? mate : pick);
    }
    a.dst[j * l.stride + i] = x;
  }
}
