// Jacobi's method. The rotations of a round share no index, so doing them together gives the
// bits that the CPU gets one by one. A tile sweeps until none of its runs has a rotation left.
#include "phase.cuh"

// One run's problem. It is solved in the matrix's upper triangle.
struct Jacobi {
  double *values, *vectors, *matrix;
  uint32 runs, n;

  __device__ __forceinline__ Jacobi(const Matrices &m, uint32 run)
      : values(m.values + run), vectors(m.vectors + run), matrix(m.matrix + run), runs(m.runs.value), n(m.n.value) {}

  // If n is odd, then last is n, and its partner in slot 0 sits out the round.
  __device__ __forceinline__ uint32 last() const { return (n - 1) | 1; }
  __device__ __forceinline__ uint32 slots() const { return (n + 1) / 2; }
  __device__ __forceinline__ double &entry(uint32 i, uint32 j) const { return matrix[(i < j ? i * n + j : j * n + i) * runs]; }
  // The values hold a round's angles until the end.
  __device__ __forceinline__ double &sine(uint32 slot) const { return values[(2 * slot - n % 2) * runs]; }
  __device__ __forceinline__ double &halfTan(uint32 slot) const { return values[(2 * slot - n % 2 + 1) * runs]; }

  __device__ __forceinline__ bool findAngle(uint32 round, uint32 slot) const {
    auto [p, q] = lane::JacobiPair(round, slot, last());
    auto found = lane::JacobiAngle(entry(p, p), entry(q, q), entry(p, q));
    entry(p, p) = found.v0;
    entry(q, q) = found.v1;
    entry(p, q) = found.v2;
    sine(slot) = found.v3;
    halfTan(slot) = found.v4;
    return found.v3 != 0;
  }

  __device__ __forceinline__ void rotate(double &p, double &q, uint32 slot) const {
    auto turned = lane::Rotate(p, q, sine(slot), halfTan(slot));
    p = turned.v0;
    q = turned.v1;
  }

  // Rotates the entries where two slots cross, by the earlier slot first.
  __device__ __forceinline__ void rotateBlock(uint32 round, uint32 early, uint32 late) const {
    auto [p, q] = lane::JacobiPair(round, early, last());
    auto [r, s] = lane::JacobiPair(round, late, last());
    if (q < n) {
      rotate(entry(p, r), entry(q, r), early);
      rotate(entry(p, s), entry(q, s), early);
      rotate(entry(q, r), entry(q, s), late);
    }
    rotate(entry(p, r), entry(p, s), late);
  }
};

// As integers, the magnitudes are in order and NaN is above them all.
INLINE double largestMagnitude(const double *values, uint32 count, uint32 stride) {
  uint64 largest = 0;
  ROLLED for (uint32 k = 0; k < count; k++, values += stride) {
    uint64 bits = go::Float64bits(lane::Abs(*values));
    if (bits > largest) largest = bits;
  }
  return go::Float64frombits(largest);
}

// The items are the elements of values, which get the largest magnitude in each column.
PHASE(eigen_measure, EigenMeasure) {
  a.of.values[i] = largestMagnitude(a.of.matrix + i, a.of.n.value, a.of.n.value * a.of.runs.value);
}

// The items are runs. One that is not wanted gets the scale 0.
PHASE(eigen_scale, EigenScale) {
  bool wanted = a.stop[i] == kRunning && (!a.when || a.when[i] != 0);
  double scale = wanted ? lane::JacobiScale(largestMagnitude(a.of.values + i, a.of.n.value, a.of.runs.value)) : 0;
  a.scale[i] = scale;
  if (scale != 0) *a.busy = 1;
}

// The items are the elements of the matrix.
PHASE(eigen_start, EigenStart) {
  Division ofRun = divide(i, a.of.runs), at = divide(ofRun.quotient, a.of.n);
  a.of.vectors[i] = at.quotient == at.remainder;
  a.of.matrix[i] = lane::Mul(a.of.matrix[i], a.scale[ofRun.remainder]);
}

PHASE(clear_flag, ClearFlag) { a.flag[i] = 0; }

// The items are the slots that have a rotation.
PHASE(eigen_angles, EigenAngles) {
  Division d = divide(i, a.of.runs);
  if (a.scale[d.remainder] != 0 && Jacobi(a.of, d.remainder).findAngle(round, a.of.n.value % 2 + d.quotient)) *a.busy = 1;
}

// The items are the crossings of two slots, and then each coordinate of the vectors of each slot.
PHASE(eigen_rotate, EigenRotate) {
  Division d = divide(i, a.of.runs);
  if (a.scale[d.remainder] == 0) return;
  Jacobi j(a.of, d.remainder);
  uint32 slots = j.slots(), crossings = slots * (slots - 1) / 2;
  if (d.quotient < crossings) {
    Division at = divide(d.quotient, a.slots);
    uint32 other = at.remainder + at.quotient + 1;
    if (other >= slots) other -= slots;
    uint32 early = lesser(at.remainder, other);
    j.rotateBlock(round, early, at.remainder + other - early);
    return;
  }
  Division at = divide(d.quotient - crossings, a.of.n);
  uint32 slot = j.n % 2 + at.quotient;
  auto [p, q] = lane::JacobiPair(round, slot, j.last());
  j.rotate(j.vectors[(p * j.n + at.remainder) * j.runs], j.vectors[(q * j.n + at.remainder) * j.runs], slot);
}

// The items are the elements of the matrix.
PHASE(eigen_finish, EigenFinish) {
  Division ofRun = divide(i, a.of.runs), at = divide(ofRun.quotient, a.of.n);
  double scale = a.scale[ofRun.remainder];
  if (at.quotient == at.remainder) a.of.values[at.quotient * a.of.runs.value + ofRun.remainder] = scale != 0 ? lane::Div(a.of.matrix[i], scale) : 0;
  a.of.matrix[i] = 0;
}
