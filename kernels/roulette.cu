// Proportional selection. Weights are whole numbers, so their sums are exact in any order. It follows statistics.cu.
#include "phase.cuh"

// The items are lanes. For raw fitness, highest is null.
PHASE(weigh, Weigh) {
  uint32 run = Lane(a.over, i).run;
  double cost = a.cost[i], lowest = a.lowest[run], base = a.highest ? a.highest[run] : 0;
  double fittest = lane::Fitness(lowest, base, a.halfLift);
  if (lowest != go::Inf(1) && fittest != 0) {
    a.weights[i] = lane::Weight(lane::Fitness(cost, base, a.halfLift), fittest, a.full);
    return;
  }
  RARE;
  a.weights[i] = lowest == go::Inf(1) || cost != go::Inf(1);
}

INLINE double total(const double *weights, uint32 count) {
  double sum = 0;
  UNROLL_FOUR for (uint32 k = 0; k < count; k++) sum += weights[k];
  return sum;
}

// The items are chunks.
PHASE(sum_chunks, SumChunks) {
  Chunk chunk(a.chunks, i);
  a.sums[i] = total(a.weights + chunk.from, chunk.length);
}

// The items are chunks. sums is null if a run has only one.
PHASE(mark_wheel, MarkWheel) {
  Chunk chunk(a.chunks, i);
  const double *weights = a.weights + chunk.from;
  uint32 *marks = a.marks + chunk.from, count = a.chunks.count.value, before = i - chunk.row * count;
  double sum = a.sums ? total(a.sums + (i - before), before) : 0;
  double pitch = lane::WheelSize / (a.sums ? sum + total(a.sums + i, count - before) : total(weights, chunk.length));
  UNROLL_FOUR for (uint32 k = 0; k < chunk.length; k++) marks[k] = lane::Mark(sum += weights[k], pitch);
}
