// Objectives, which follow bytecode.Program.Eval.
#include "interpret.cuh"

// arrays holds the vectors that the formula defines: a thread's own would live in local memory.
#define EVALUATE                                                                                                     \
  BATCH, double *__restrict__ cost, const double *__restrict__ x, [[maybe_unused]] const double *__restrict__ constants, \
      double sign, double *__restrict__ arrays
#define EVALUATE_IO ObjectiveIO io{x, arrays}

struct ObjectiveIO {
  const double *x;
  double *arrays;

  __device__ double read(const Lane &l, int32 space, uint32 row) const { return space == kArray ? arrays[l.at(row)] : x[l.at(row)]; }
  __device__ void write(const Lane &l, uint32 row, double value) const { arrays[l.at(row)] = value; }
  __device__ Words draw(const Lane &l, uint32 count) const { return l.words(lane::PurposeNoise + count); }
};

KERNEL evaluate_bytecode(EVALUATE, BYTECODE) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  EVALUATE_IO;
  cost[l.index] = lane::Cost(interpret(l, io, constants, PASS_BYTECODE), sign);
}
