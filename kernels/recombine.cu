// Recombination. A child that does not recombine is a copy of its first parent.
#include "batch.cuh"
#include "constants_gen.cuh"

// Hands out a rule's words in order.
struct RuleWords {
  uint32 variant, used;
  Words ahead;  // the next word comes first, since an indexed array would be in local memory

  __device__ uint32 next(const Lane &l) {
    if (used % 4 == 1) ahead = l.words(lane::RulePurpose(used, variant));
    used++;
    uint32 word = ahead.v0;
    ahead = {ahead.v1, ahead.v2, ahead.v3, 0};
    return word;
  }
};

KERNEL recombine(BATCH, double *__restrict__ dst, const double *__restrict__ src, uint32 from, const uint32 *picks,
                 const uint32 *mates, const double *__restrict__ rates, uint32 rule, uint32 cuts, uint32 variant,
                 uint32 rows, uint32 dim) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  Words w = l.words(lane::PurposeRecombine);
  RuleWords words = {variant, 0, {variant ? w.v3 : w.v2, 0, 0, 0}};
  bool recombines = lane::Gate(w.v0, lane::RateThreshold(rates[l.run])) & lane::Passed;
  uint32 pick = picks[l.index], mate = mates ? mates[l.index] : pick;
  uint32 word = 0, made = 0;
  for (uint32 j = 0; j < rows; j++) {
    auto of = [&](uint32 parent) { return src[l.in(j, from, parent)]; };
    double x;
    if (!recombines) {
      x = of(pick);
    } else if (rule == kDiscrete) {
      if (j % 32 == 0) word = words.next(l);
      x = of(word >> j % 32 & 1 ? mate : pick);
    } else if (rule == kIntermediate) {
      x = lane::Midpoint(of(pick), of(mate));
    } else if (rule == kGlobalDiscrete) {
      x = of(lane::Below(words.next(l), from));
    } else if (rule == kGlobalIntermediate) {
      auto pair = lane::BelowTwice(words.next(l), from);
      if (from > lane::MostPaired) pair.v1 = lane::Below(words.next(l), from);
      x = lane::Midpoint(of(pair.v0), of(pair.v1));
    } else if (cuts == 1) {
      if (j == 0) word = words.next(l);
      x = of(lane::PastCut(word, dim - 1, j) ? mate : pick);
    } else {
      if (j > 0 && made < cuts) made += lane::CutsHere(words.next(l), dim - j, cuts - made);
      x = of(made % 2 ? mate : pick);
    }
    dst[l.at(j)] = x;
  }
}
