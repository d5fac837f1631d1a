// Objectives, which follow bytecode.Program.Eval.
#include "interpret.cuh"

#define EVALUATE BATCH, double *__restrict__ cost, const double *__restrict__ x, [[maybe_unused]] const double *__restrict__ constants, double sign
#define EVALUATE_IO ObjectiveIO io{x}

struct ObjectiveIO {
  const double *x;

  __device__ double read(const Lane &l, int32, uint32 row) const { return x[l.at(row)]; }
  __device__ void write(const Lane &, uint32, double) const {}  // an objective has no Output
  __device__ Words draw(const Lane &l, uint32 count) const { return l.words(lane::BlockNoise + count); }
};

KERNEL evaluate_bytecode(EVALUATE, BYTECODE) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  EVALUATE_IO;
  cost[l.index] = lane::Cost(interpret(l, io, constants, PASS_BYTECODE), sign);
}
