// Breeding: sampling, the parent's gather, the step and the boundary rule in one
// pass. limits holds each coordinate's lower and upper limit.
#include "batch.cuh"
#include "constants_gen.cuh"

INLINE double confine(const Lane &l, double x, uint32 j, const double *limits, uint32 boundary) {
  double lower = limits[2 * j], upper = limits[2 * j + 1];
  if (!lane::Outside(x, lower, upper)) return x;
  if (boundary == kRedraw) return between(l.words(lane::BlockRedraw + j / 2), j, lower, upper);
  return boundary == kReflect ? lane::Reflect(x, lower, upper) : lane::Clip(x, lower, upper);
}

KERNEL mutate(BATCH, double *__restrict__ x, const double *__restrict__ parents, uint32 from,
              const uint32 *__restrict__ picks, const double *__restrict__ sigmas, uint32 dim,
              const double *__restrict__ limits, uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 pick = picks[l.index];
  double sigma = sigmas[l.run];
  auto move = [&](uint32 j, float noise) {
    x[l.at(j)] = confine(l, lane::Step(parents[l.in(j, from, pick)], sigma, noise), j, limits, boundary);
  };
  // The first two words of the first block belong to selection.
  Words w = {};
  for (uint32 j = 0; j < dim; j += 2) {
    if (j == 0 || j % 4 == 2) w = l.words(lane::BlockBreed + (j + 2) / 4);
    auto noise = lane::Normal(j % 4 == 2 ? w.v0 : w.v2, j % 4 == 2 ? w.v1 : w.v3);
    move(j, noise.v0);
    if (j + 1 < dim) move(j + 1, noise.v1);
  }
}

KERNEL self_adapt(BATCH, double *__restrict__ x, double *__restrict__ sigma, const double *__restrict__ parentX,
                  const double *__restrict__ parentSigma, uint32 from, const uint32 *__restrict__ picks,
                  const double *__restrict__ floors, uint32 cauchy, float tauShared, float tauOwn, uint32 dim,
                  const double *__restrict__ limits, uint32 boundary) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  uint32 pick = picks[l.index];
  double floor = floors[l.run];
  Words header = l.words(lane::BlockBreed);
  float shared = lane::Normal(header.v2, header.v3).v0;
  auto move = [&](uint32 j, float noise, float own) {
    uint64 parent = l.in(j, from, pick);
    double old = parentSigma[parent];
    x[l.at(j)] = confine(l, lane::Step(parentX[parent], old, noise), j, limits, boundary);
    sigma[l.at(j)] = lane::Adapt(old, lane::LogNormal(shared, own, tauShared, tauOwn), floor, kMaxSigma);
  };
  for (uint32 j = 0; j < dim; j += 2) {
    Words w = l.words(lane::BlockBreed + 1 + j / 2);
    auto own = lane::Normal(w.v0, w.v1);
    auto noise = cauchy ? go::tuple(lane::Cauchy(w.v2), lane::Cauchy(w.v3)) : lane::Normal(w.v2, w.v3);
    move(j, noise.v0, own.v0);
    if (j + 1 < dim) move(j + 1, noise.v1, own.v1);
  }
}
