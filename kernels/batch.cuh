// How threads map to a batch, whose tensors are packed [row][run][individual].
#pragma once
#include "lane_gen.cuh"

// The threads in every block, and the individuals that a member of a team takes where
// it may take several: most of a small team's work is its steps between barriers.
constexpr uint32 kThreads = 256, kStretch = 4;

// Every kernel's first parameters: the range of threads that this launch covers,
// the number of runs and the width that the threads are laid over, the run state's
// Run and Stop, and the rest of the random counter.
#define BATCH                                                                                      \
  uint32 first, uint32 end, [[maybe_unused]] uint32 runs, [[maybe_unused]] uint32 width,           \
      [[maybe_unused]] const uint32 *__restrict__ numbers, uint32 *stop, [[maybe_unused]] uint64 seed, \
      [[maybe_unused]] uint32 generation, [[maybe_unused]] uint32 stream
#define PASS_BATCH first, end, runs, width, numbers, stop, seed, generation, stream

using Words = go::Tuple4<uint32, uint32, uint32, uint32>;

// A Lane is a thread that serves one individual. Neighbours touch neighbouring elements.
struct Lane {
  bool live = false;  // false past the end, and in a run that has stopped
  uint32 index, run, individual;
  uint32 runs, number, generation, stream;
  uint64 stride, seed;

  __device__ Lane(BATCH)
      : runs(runs), generation(generation), stream(stream), stride(uint64(runs) * width), seed(seed) {
    index = first + blockIdx.x * kThreads + threadIdx.x;
    run = index / width;
    individual = index % width;
    live = index < end && stop[run] == 0;
    number = live ? numbers[run] : 0;
  }

  // The offset of this individual in a row.
  __device__ uint64 at(uint32 row) const { return row * stride + index; }

  // The offset of individual k of this run, in a tensor of another width.
  __device__ uint64 in(uint32 row, uint32 from, uint32 k) const { return (uint64(row) * runs + run) * from + k; }

  __device__ Words words(uint32 block) const {
    return lane::Philox(number, generation, block, stream + individual, uint32(seed), uint32(seed >> 32));
  }
};

// A Team is the threads that share one run: a power of two, so that a block holds
// several small runs. Every thread must reach every barrier, live or not.
struct Team {
  bool live;
  uint32 size, run, member;
  uint32 base;  // the team's first thread in the block

  __device__ Team(uint32 first, uint32 end, const uint32 *stop, uint32 size) : size(size) {
    uint32 thread = first + blockIdx.x * kThreads + threadIdx.x;
    run = thread / size;
    member = threadIdx.x % size;
    base = threadIdx.x - member;
    live = thread < end && stop[run] == 0;
  }

  // Returns to every member the join of all their values. shared has a place per thread.
  template <class T, class Join> __device__ T reduce(T *shared, T value, Join join) const {
    shared[threadIdx.x] = value;
    __syncthreads();
    for (uint32 step = size / 2; step > 0; step /= 2) {
      if (member < step) shared[threadIdx.x] = join(shared[threadIdx.x], shared[threadIdx.x + step]);
      __syncthreads();
    }
    return shared[base];
  }
};

// Maps a cost to an integer in the same order, since most GPUs compare those far faster.
INLINE int64 orderOf(double cost) {
  int64 bits = int64(go::Float64bits(cost));
  return bits < 0 ? bits ^ 0x7fffffffffffffffll : bits;
}
