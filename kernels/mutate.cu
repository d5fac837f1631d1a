// Breeding: sampling, the parent's gather, the step and the boundary rule in one
// pass. limits holds each coordinate's lower and upper limit.
#include "batch.cuh"
#include "constants_gen.cuh"

INLINE double confine(const Lane &l, double x, uint32 j, const double *limits, uint32 boundary) {
  double lower = limits[2 * j], upper = limits[2 * j + 1];
  if (!lane::Outside(x, lower, upper)) return x;
  if (boundary == kRedraw) return between(l.words(lane::PurposeRedraw + j / 2), j, lower, upper);
  return boundary == kReflect ? lane::Reflect(x, lower, upper) : lane::Clip(x, lower, upper);
}

// The noise for a pair of coordinates: Cauchy, or normal if the scale is 0.
INLINE go::Tuple2<float, float> steps(uint32 a, uint32 b, float scale) {
  return scale != 0 ? go::tuple(lane::ScaledCauchy(a, scale), lane::ScaledCauchy(b, scale)) : lane::Normal(a, b);
}

KERNEL mutate(BATCH, double *__restrict__ x, const double *__restrict__ parents, uint32 from,
              const uint32 *__restrict__ picks, const double *__restrict__ sigmas,
              const double *__restrict__ cauchyScales, uint32 dim, const double *__restrict__ limits, uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 pick = picks[l.index];
  double sigma = sigmas[l.run];
  float scale = cauchyScales ? float(cauchyScales[l.run]) : 0;
  auto move = [&](uint32 j, float noise) {
    x[l.at(j)] = confine(l, lane::Step(parents[l.in(j, from, pick)], sigma, noise), j, limits, boundary);
  };
  // The first two words of the first block belong to selection. Cauchy noise starts with the next block.
  uint32 skipped = cauchyScales ? 4 : 2;
  Words w = {};
  for (uint32 j = 0; j < dim; j += 2) {
    bool opens = (j + skipped) % 4 == 0;
    if (j == 0 || opens) w = l.words(lane::PurposeBreed + (j + skipped) / 4);
    auto noise = steps(opens ? w.v0 : w.v2, opens ? w.v1 : w.v3, scale);
    move(j, noise.v0);
    if (j + 1 < dim) move(j + 1, noise.v1);
  }
}

// The children may be the parents themselves, and then picks is null. Unless
// among is 0, the kernel first does the work of choose.
KERNEL self_adapt(BATCH, double *x, double *sigma, const double *parentX, const double *parentSigma, uint32 from,
                  uint32 *__restrict__ picks, uint32 among, const double *__restrict__ floors,
                  const double *__restrict__ ceilings, const double *__restrict__ tausShared,
                  const double *__restrict__ tausOwn, const double *__restrict__ cauchyScales, uint32 sigmaFirst,
                  uint32 oneSigma, uint32 dim, const double *__restrict__ limits, uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  Words header = l.words(lane::PurposeBreed);
  if (among) picks[l.index] = lane::Below(header.v0, among);
  uint32 pick = picks ? picks[l.index] : l.individual;
  double floor = floors[l.run], ceiling = ceilings[l.run];
  float tauShared = float(tausShared[l.run]), tauOwn = float(tausOwn[l.run]);
  float scale = cauchyScales ? float(cauchyScales[l.run]) : 0;
  float shared = lane::Normal(header.v2, header.v3).v0;
  // Writes the new σ, and returns the one that moves x.
  auto adapt = [&](uint32 j, float own) {
    double old = parentSigma[l.in(j, from, pick)];
    double adapted = lane::Adapt(old, lane::LogNormal(shared, own, tauShared, tauOwn), floor, ceiling);
    sigma[l.at(j)] = adapted;
    return sigmaFirst ? adapted : old;
  };
  double only = oneSigma ? adapt(0, 0) : 0;
  auto move = [&](uint32 j, float noise, float own) {
    double step = oneSigma ? only : adapt(j, own);
    x[l.at(j)] = confine(l, lane::Step(parentX[l.in(j, from, pick)], step, noise), j, limits, boundary);
  };
  for (uint32 j = 0; j < dim; j += 2) {
    Words w = l.words(lane::PurposeBreed + 1 + j / 2);
    auto own = lane::Normal(w.v0, w.v1);
    auto noise = steps(w.v2, w.v3, scale);
    move(j, noise.v0, own.v0);
    if (j + 1 < dim) move(j + 1, noise.v1, own.v1);
  }
}
