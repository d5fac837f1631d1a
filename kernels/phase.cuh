// What every phase is written with. A phase is a loop over items that are independent of each other, so
// it has no barrier, and it serves a block that owns some runs as well as a grid that shares them.
// It sees one tile of runs, whose tensors are packed [row][run][individual]. Their pointers are
// generic, and may lead to shared or to global memory.
#pragma once
#include "arguments_gen.cuh"
#include "lane_gen.cuh"

// The launch's table comes first, and then the tensors that are resident.
extern __shared__ __attribute__((aligned(16))) char shared[];

// The body that follows does item i, with the arguments a. A thread is called only if it has an item.
#define PHASE(name, Arguments) PHASE_WITH(name, Arguments, Arguments)
// The same, but the arguments stay in shared memory: in registers they would crowd out the rest.
#define LARGE_PHASE(name, Arguments) PHASE_WITH(name, Arguments, Arguments &)

#define PHASE_WITH(name, Arguments, Held)                                                                        \
  INLINE void name##_item(const Arguments &a, uint32 i, uint32 generation, uint32 round);                        \
  EXPORT void name(uint32 arguments, uint32 i, uint32 end, uint32 threads, uint32 generation, uint32 round) {    \
    const Held a = *reinterpret_cast<const Arguments *>(shared + arguments);                                     \
    ROLLED do name##_item(a, i, generation, round);                                                              \
    while ((i += threads) < end);                                                                                \
  }                                                                                                              \
  INLINE void name##_item(const Arguments &a, uint32 i, [[maybe_unused]] uint32 generation, [[maybe_unused]] uint32 round)

struct Division {
  uint32 quotient, remainder;
};

// n is below 2^31.
INLINE Division divide(uint32 n, const Divisor &by) {
  uint32 quotient = uint32(uint64(n) * by.multiplier >> by.shift);
  return {quotient, n - quotient * by.value};
}

// A Lane is one individual. Neighbouring threads have neighbouring lanes, and so touch neighbouring elements.
struct Lane {
  uint32 index, run, individual, stride;

  __device__ __forceinline__ Lane(const Lanes &over, uint32 i) : index(i), stride(over.count) {
    Division d = divide(i, over.width);
    run = d.quotient;
    individual = d.remainder;
  }
};

using Words = go::Tuple4<uint32, uint32, uint32, uint32>;

// Draws gives a lane's random words.
struct Draws {
  uint32 number, generation, individual, key0, key1;

  __device__ __forceinline__ Draws(const Random &r, const Lane &l, uint32 generation)
      : number(r.numbers[l.run]), generation(generation), individual(r.stream + l.individual), key0(r.key0), key1(r.key1) {}

  __device__ __forceinline__ Words words(uint32 purpose) const { return lane::Philox(number, generation, purpose, individual, key0, key1); }
};

INLINE uint32 lesser(uint32 a, uint32 b) { return a < b ? a : b; }

// Maps a cost to an integer in the same order, since most GPUs compare those far faster.
INLINE int64 orderOf(double cost) {
  int64 bits = int64(go::Float64bits(cost));
  return bits < 0 ? bits ^ 0x7fffffffffffffffll : bits;
}
