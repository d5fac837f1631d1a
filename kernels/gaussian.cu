// Sampling from a multivariate normal distribution, and adapting its covariance. It follows statistics.cu.
#include "phase.cuh"

// The items are four rows of a lane.
PHASE(sample, Sample) {
  Division d = divide(i, a.lanes);
  Lane l(a.over, d.remainder);
  Words w = Draws(a.random, l, generation).words(lane::PurposeBreed + d.quotient);
  uint32 left = a.rows - 4 * d.quotient;
  double *dst = a.dst + (4 * d.quotient * l.stride + l.index);
  auto z = lane::Normal(w.v0, w.v1);
  dst[0] = z.v0;
  if (left > 1) dst[l.stride] = z.v1;
  if (left <= 2) return;
  z = lane::Normal(w.v2, w.v3);
  dst[2 * l.stride] = z.v0;
  if (left > 3) dst[3 * l.stride] = z.v1;
}

// The items are the elements of dst, since a population may be small beside its n² work.
PHASE(transform, Transform) {
  Division d = divide(i, a.lanes);
  Lane l(a.over, d.remainder);
  const double *entry = a.matrix + (d.quotient * a.runs + l.run), *src = a.src + l.index;
  double sum = 0;
  UNROLL_FOUR for (uint32 k = 0; k < a.n; k++, entry += a.n * a.runs, src += l.stride) sum = go::FMA(*entry, *src, sum);
  a.dst[i] = sum;
}

PHASE(rank_update, RankUpdate) {
  Pair p(a.runs, a.n, i);
  uint32 runs = a.runs.value, first = p.i * runs + p.run, second = p.j * runs + p.run;
  const double *weights = a.weights + p.run * a.width, *x = a.steps + first * a.width, *y = a.steps + second * a.width;
  double sampled = orderedSum(a.width, [=](uint32 k) { return weights[k] * x[k] * y[k]; }) / double(a.width);
  double &entry = a.matrix[(p.i * a.n.value + p.j) * runs + p.run];
  entry = lane::RankUpdate(entry, a.decay[p.run], a.pathRate, a.path[first], a.path[second], sampled);
}
