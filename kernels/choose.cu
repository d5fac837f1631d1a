// Choosing parents.
#include "phase.cuh"

// The number of marks at or below a spin. The last is above every spin. The first probe leaves a power of two to search.
INLINE uint32 searchWheel(const uint32 *marks, uint32 count, uint32 power, uint32 spin) {
  constexpr uint32 unrolled = 16;
  const uint32 *at = marks;
  auto probe = [&](uint32 skipped) {
    if (at[skipped - 1] <= spin) at += skipped;
  };
  if (count > power) probe(count - power);
  ROLLED for (uint32 half = power / 2, last = power >= unrolled ? unrolled : 1; half >= last; half /= 2) probe(half);
  if (power >= unrolled) probe(8), probe(4), probe(2), probe(1);
  return uint32(at - marks);
}

// Writes a lane's pick, and returns it. Breeding draws the same word, and so may do this itself.
INLINE uint32 pickParent(const Choice &c, const Lane &l, uint32 word) {
  return c.picks[l.index] = c.marks ? searchWheel(c.marks + l.run * c.among, c.among, c.power, lane::Spin(word)) : lane::Below(word, c.among);
}

// The items are lanes.
PHASE(choose, Choose) {
  Lane l(a.over, i);
  pickParent(a.choice, l, Draws(a.random, l, generation).words(lane::PurposeBreed).v0);
}
