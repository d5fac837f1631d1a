// Jacobi's method, with a team for each run. The rotations of a round share no
// index, so doing them together gives the bits that the CPU gets one by one.
#include "batch.cuh"

// One run's problem. It is solved in the matrix's upper triangle.
struct Jacobi {
  double *values, *vectors, *matrix;
  uint64 runs;
  uint32 n;

  // If n is odd, then last is n, and its partner in slot 0 sits out the round.
  __device__ uint32 last() const { return (n - 1) | 1; }
  __device__ uint32 slots() const { return (n + 1) / 2; }
  __device__ double &entry(uint32 i, uint32 j) const { return matrix[(i < j ? i * n + j : j * n + i) * runs]; }
  // The values hold a round's angles until the end.
  __device__ double &sine(uint32 slot) const { return values[(2 * slot - n % 2) * runs]; }
  __device__ double &halfTan(uint32 slot) const { return values[(2 * slot - n % 2 + 1) * runs]; }

  __device__ bool findAngle(uint32 round, uint32 slot) const {
    auto [p, q] = lane::JacobiPair(round, slot, last());
    auto found = lane::JacobiAngle(entry(p, p), entry(q, q), entry(p, q));
    entry(p, p) = found.v0;
    entry(q, q) = found.v1;
    entry(p, q) = found.v2;
    sine(slot) = found.v3;
    halfTan(slot) = found.v4;
    return found.v3 != 0;
  }

  __device__ void rotate(double &p, double &q, uint32 slot) const {
    auto turned = lane::Rotate(p, q, sine(slot), halfTan(slot));
    p = turned.v0;
    q = turned.v1;
  }

  // Rotates the entries where two slots cross, by the earlier slot first.
  __device__ void rotateBlock(uint32 round, uint32 early, uint32 late) const {
    auto [p, q] = lane::JacobiPair(round, early, last());
    auto [r, s] = lane::JacobiPair(round, late, last());
    if (q < n) {
      rotate(entry(p, r), entry(q, r), early);
      rotate(entry(p, s), entry(q, s), early);
      rotate(entry(q, r), entry(q, s), late);
    }
    rotate(entry(p, r), entry(p, s), late);
  }

  __device__ void rotateRound(uint32 round, const Team &team) const {
    for (uint32 i = team.member; i < slots() * slots(); i += team.size) {
      if (i / slots() < i % slots()) rotateBlock(round, i / slots(), i % slots());
    }
    for (uint32 i = n % 2 * n + team.member; i < slots() * n; i += team.size) {
      auto [p, q] = lane::JacobiPair(round, i / n, last());
      rotate(vectors[(p * n + i % n) * runs], vectors[(q * n + i % n) * runs], i / n);
    }
  }
};

KERNEL eigen(BATCH, uint32 teamSize, double *values, double *vectors, double *matrix, const double *when, uint32 n) {
  __shared__ uint64 shared[kThreads];
  auto larger = [](uint64 a, uint64 b) { return a > b ? a : b; };
  Team team(first, end, stop, teamSize), block(first, end, stop, kThreads);
  uint64 run = team.live ? team.run : 0;
  Jacobi j = {values + run, vectors + run, matrix + run, runs, n};

  // As integers, the magnitudes are in order and NaN is above them all.
  bool wanted = team.live && (!when || when[run] != 0);
  uint64 largest = 0;
  for (uint32 i = team.member; wanted && i < n * n; i += team.size) {
    largest = larger(largest, go::Float64bits(lane::Abs(j.matrix[i * j.runs])));
  }
  double scale = lane::JacobiScale(go::Float64frombits(team.reduce(shared, largest, larger)));
  wanted = wanted && scale != 0;
  for (uint32 i = team.member; team.live && i < n * n; i += team.size) {
    j.vectors[i * j.runs] = i / n == i % n;
    j.matrix[i * j.runs] = lane::Mul(j.matrix[i * j.runs], scale);
  }
  __syncthreads();

  // The block sweeps until its last team is done, since they share the barriers.
  bool busy = wanted;
  for (uint32 sweep = 0; sweep < lane::JacobiSweeps && block.reduce(shared, uint64(busy), larger); sweep++) {
    busy = false;
    for (uint32 round = 0; round < j.last(); round++) {
      for (uint32 slot = n % 2 + team.member; wanted && slot < j.slots(); slot += team.size) {
        busy |= j.findAngle(round, slot);
      }
      __syncthreads();
      if (wanted) j.rotateRound(round, team);
      __syncthreads();
    }
  }

  for (uint32 i = team.member; team.live && i < n * n; i += team.size) {
    if (i / n == i % n) j.values[i / n * j.runs] = wanted ? lane::Div(j.matrix[i * j.runs], scale) : 0;
    j.matrix[i * j.runs] = 0;
  }
}
