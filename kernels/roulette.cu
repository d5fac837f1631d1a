// Proportional selection. Weights are whole numbers, so their sums are exact,
// and a parallel scan in integers gives what the CPU's floats do.
#include "batch.cuh"

struct Extremes {
  double lowest, highest;  // the highest finite cost
};

// What turns one run's costs into weights.
struct Scale {
  double base, halfLift, fittest, full;
  bool anyFinite;

  __device__ uint64 weight(double cost) const {
    if (!anyFinite) return 1;
    if (fittest == 0) return cost != go::Inf(1);
    return uint64(lane::Weight(lane::Fitness(cost, base, halfLift), fittest, full));
  }
};

// costs is the team's run. A halfLift of 0 means raw fitness.
INLINE Scale measure(const Team &team, const double *costs, uint32 width, double halfLift, double full) {
  __shared__ Extremes shared[kThreads];
  auto join = [](Extremes a, Extremes b) {
    return Extremes{b.lowest < a.lowest ? b.lowest : a.lowest, b.highest > a.highest ? b.highest : a.highest};
  };
  Extremes e = {go::Inf(1), go::Inf(-1)};
  for (uint32 k = team.member; team.live && k < width; k += team.size) {
    if (costs[k] != go::Inf(1)) e = join(e, {costs[k], costs[k]});
  }
  e = team.reduce(shared, e, join);
  double base = halfLift > 0 ? e.highest : 0;
  return {base, halfLift, lane::Fitness(e.lowest, base, halfLift), full, e.lowest != go::Inf(1)};
}

// Returns the sum of the values of the members up to this one, and of them all.
INLINE go::Tuple2<uint64, uint64> scan(const Team &team, uint64 value) {
  __shared__ uint64 sums[kThreads];
  sums[threadIdx.x] = value;
  __syncthreads();
  for (uint32 step = 1; step < team.size; step *= 2) {
    if (team.member >= step) value += sums[threadIdx.x - step];
    __syncthreads();
    sums[threadIdx.x] = value;
    __syncthreads();
  }
  return {value, sums[team.base + team.size - 1]};
}

INLINE uint32 mark(uint64 sum, uint64 total) { return lane::Mark(double(sum), lane::WheelSize / double(total)); }

// Returns the number of marks at or below the spin. The last mark is above every spin.
INLINE uint32 search(const uint32 *marks, uint32 count, uint32 word) {
  uint32 pick = 0;
  for (; count > 1; count -= count / 2) {
    if (marks[pick + count / 2 - 1] <= lane::Spin(word)) pick += count / 2;
  }
  return pick;
}

// For a width of at most kThreads * kStretch: the wheel never leaves shared memory.
KERNEL roulette_small(BATCH, uint32 teamSize, const double *__restrict__ cost, double halfLift, double full,
                      uint32 *__restrict__ picks, uint32 spins, uint32 spinStream) {
  __shared__ uint32 marks[kThreads * kStretch];
  Team team(first, end, stop, teamSize);
  const double *costs = cost + (team.live ? uint64(team.run) * width : 0);
  Scale scale = measure(team, costs, width, halfLift, full);
  uint32 stretch = (width + team.size - 1) / team.size, from = team.member * stretch;
  uint32 *wheel = marks + team.base * kStretch;
  uint64 own[kStretch], sum = 0;
  UNROLL for (uint32 i = 0; i < kStretch; i++) {
    if (team.live && i < stretch && from + i < width) sum += scale.weight(costs[from + i]);
    own[i] = sum;
  }
  auto sums = scan(team, sum);
  UNROLL for (uint32 i = 0; i < kStretch; i++) {
    if (team.live && i < stretch) wheel[from + i] = mark(sums.v0 - sum + own[i], sums.v1);
  }
  __syncthreads();
  for (uint32 k = team.member; team.live && k < spins; k += team.size) {
    Words w = lane::Philox(numbers[team.run], generation, lane::PurposeBreed, spinStream + k, uint32(seed),
                           uint32(seed >> 32));
    picks[uint64(team.run) * spins + k] = search(wheel, width, w.v0);
  }
}

// For any width: a block per run, and each thread marks its own stretch of the wheel.
KERNEL roulette_wheel(BATCH, uint32 teamSize, const double *__restrict__ cost, double halfLift, double full,
                      uint32 *__restrict__ marks) {
  Team team(first, end, stop, teamSize);
  uint64 row = team.live ? uint64(team.run) * width : 0;
  Scale scale = measure(team, cost + row, width, halfLift, full);
  uint32 stretch = (width + team.size - 1) / team.size, from = team.member * stretch;
  uint32 to = !team.live ? 0 : from + stretch < width ? from + stretch : width;
  uint64 own = 0;
  for (uint32 k = from; k < to; k++) own += scale.weight(cost[row + k]);
  auto sums = scan(team, own);
  uint64 sum = sums.v0 - own;
  for (uint32 k = from; k < to; k++) {
    sum += scale.weight(cost[row + k]);
    marks[row + k] = mark(sum, sums.v1);
  }
}

KERNEL roulette_spin(BATCH, const uint32 *__restrict__ marks, uint32 from, uint32 *__restrict__ picks) {
  Lane l(PASS_BATCH);
  if (l.live) picks[l.index] = search(marks + l.in(0, from, 0), from, l.words(lane::PurposeBreed).v0);
}
