// Statistics of a run's individuals, row by row.
#include "phase.cuh"

// Joins partial sums m, m + step, m + 2·step and so on, of size in all, in the order of docs/numerics.md.
template <uint32 size, uint32 step, class Partial> INLINE double tree(uint32 m, Partial partial) {
  if constexpr (step == size) return partial(m);
  else return tree<size, 2 * step>(m, partial) + tree<size, 2 * step>(m + step, partial);
}

// The same as loops, for partial sums that are loops themselves.
template <uint32 step, class Partial> INLINE double rolledTree(uint32 m, Partial partial) {
  if constexpr (step == kPartialSums) {
    return partial(m);
  } else {
    double sum = 0;
    ROLLED for (uint32 half = 0; half < 2; half++) sum += rolledTree<2 * step>(m + half * step, partial);
    return sum;
  }
}

template <class Term> INLINE double partialSum(uint32 m, uint32 width, Term term) {
  double sum = 0;
  ROLLED for (uint32 k = m; k < width; k += kPartialSums) sum += term(k);
  return sum;
}

// A tree of size leaves lacks only sums of +0. Those change nothing but a total of -0, which the last sum mends.
template <uint32 size, uint32 sure, class Term> INLINE double smallSum(uint32 width, Term term) {
  return tree<size, 1>(0, [=](uint32 k) { return k < sure || k < width ? term(k) : 0.0; }) + 0.0;
}

template <class Term> INLINE double orderedSum(uint32 width, Term term) {
  if (width <= 8) return smallSum<8, 1>(width, term);
  if (width <= 16) return smallSum<16, 9>(width, term);
  if (width <= kPartialSums) return smallSum<kPartialSums, 17>(width, term);
  return rolledTree<1>(0, [=](uint32 m) { return partialSum(m, width, term); });
}

// The items are the partial sums of each row of each run, for a width that is too great for one thread.
PHASE(partial_sums, PartialSums) {
  const double *row = a.src + i / kPartialSums * a.width;
  a.dst[i] = partialSum(i % kPartialSums, a.width, [=](uint32 k) { return row[k]; });
}

// The items are the elements of dst. src holds the values, or their partial sums.
PHASE(mean, Mean) {
  const double *row = a.src + i * a.terms;
  a.dst[i] = orderedSum(a.terms, [=](uint32 k) { return row[k]; }) / a.width;
}

// Chunk is consecutive individuals in one row of one run.
struct Chunk {
  uint32 row, from, length;

  __device__ __forceinline__ Chunk(const Chunks &chunks, uint32 i) {
    Division d = divide(i, chunks.count);
    row = d.quotient;
    from = row * chunks.width + d.remainder * chunks.length;
    length = lesser(chunks.length, chunks.width - d.remainder * chunks.length);
  }
};

// The items are chunks. Done again on its own output, it gives a whole row's extreme.
PHASE(extreme, Extreme) {
  Chunk chunk(a.chunks, i);
  const double *costs = a.src + chunk.from;
  double found = go::Inf(a.highest ? -1 : 1);
  if (a.highest) {
    UNROLL_FOUR for (uint32 k = 0; k < chunk.length; k++) {
      if (costs[k] > found && costs[k] != go::Inf(1)) found = costs[k];
    }
  } else {
    found = firstLowest(costs, chunk.length).cost;
  }
  a.dst[i] = found;
}

// Pair is rows i ≤ j of one run. The items go along the diagonals, wrapping round, which meets each pair once and needs no square root.
struct Pair {
  uint32 run, i, j;

  __device__ __forceinline__ Pair(const Divisor &runs, const Divisor &n, uint32 item) {
    Division ofRun = divide(item, runs), ofPair = divide(ofRun.quotient, n);
    uint32 other = ofPair.remainder + ofPair.quotient;
    if (other >= n.value) other -= n.value;
    run = ofRun.remainder;
    i = lesser(ofPair.remainder, other);
    j = ofPair.remainder + other - i;
  }
};

PHASE(covariance, Covariance) {
  Pair p(a.runs, a.n, i);
  uint32 runs = a.runs.value, n = a.n.value, first = p.i * runs + p.run, second = p.j * runs + p.run;
  const double *x = a.x + first * a.width, *y = a.x + second * a.width;
  double meanX = a.mean[first], meanY = a.mean[second];
  double sum = orderedSum(a.width, [=](uint32 k) { return (x[k] - meanX) * (y[k] - meanY); });
  a.dst[(p.i * n + p.j) * runs + p.run] = a.dst[(p.j * n + p.i) * runs + p.run] = sum / double(a.width);
}
