// The first population. The items are lanes.
#include "phase.cuh"

// A uniform point of coordinate j's interval, from the words that serve its pair.
INLINE double between(const Words &w, uint32 j, Interval interval) {
  bool even = j % 2 == 0;
  return lane::Between(even ? w.v0 : w.v2, even ? w.v1 : w.v3, interval.lower, interval.upper);
}

PHASE(init_uniform, InitUniform) {
  Lane l(a.over, i);
  Draws draws(a.random, l, generation);
  Words w = {};
  double *x = a.x + i;
  ROLLED for (uint32 j = 0; j < a.dim; j++, x += l.stride) {
    if (j % 2 == 0) w = draws.words(lane::PurposeInit + j / 2);
    *x = between(w, j, a.box[j]);
  }
}

PHASE(init_at_start, InitAtStart) {
  ROLLED for (uint32 j = 0; j < a.dim; j++) a.x[j * a.over.count + i] = a.start[j];
}

PHASE(fill, Fill) {
  double value = a.value[Lane(a.over, i).run];
  ROLLED for (uint32 row = 0; row < a.rows; row++) a.dst[row * a.over.count + i] = value;
}
