// Rules: backend.Compute.
#include "interpret.cuh"

// Dst may be an input, so no tensor is __restrict__. words and perRun have a bit for each
// space, set if its tensor is of Uint32, and if it has one value for a run of several lanes.
#define COMPUTE                                                                                              \
  BATCH, double *dst, const double *in0, const double *in1, const double *in2, const double *in3,            \
      const double *in4, const double *in5, const double *in6, const double *in7, const double *in8,         \
      const double *in9, const double *in10, const double *in11, const double *__restrict__ constants,       \
      uint32 words, uint32 perRun, uint32 share
#define COMPUTE_IO RuleIO io{dst, in0, in1, in2, in3, in4, in5, in6, in7, in8, in9, in10, in11, words, perRun, share}
static_assert(kMaxInputs == 12, "COMPUTE has a parameter for each input");

struct RuleIO {
  double *dst;
  // An array that the interpreter indexed would live in local memory.
  const double *in0, *in1, *in2, *in3, *in4, *in5, *in6, *in7, *in8, *in9, *in10, *in11;
  uint32 words, perRun, share;

  __device__ __forceinline__ double read(const Lane &l, int32 space, uint32 row) const {
    const double *tensor = dst;
    auto offer = [&](int32 k, const double *input) { tensor = space == kPoint + k ? input : tensor; };
    offer(0, in0), offer(1, in1), offer(2, in2), offer(3, in3), offer(4, in4), offer(5, in5);
    offer(6, in6), offer(7, in7), offer(8, in8), offer(9, in9), offer(10, in10), offer(11, in11);
    uint64 at = perRun >> space & 1 ? l.in(row, 1, 0) : l.at(row);
    return words >> space & 1 ? lane::FromWord(reinterpret_cast<const uint32 *>(tensor)[at]) : tensor[at];
  }

  __device__ __forceinline__ void write(const Lane &l, uint32 row, double value) const {
    if (words >> kOutput & 1) {
      reinterpret_cast<uint32 *>(dst)[l.at(row)] = lane::ToWord(value);
    } else {
      dst[l.at(row)] = value;
    }
  }

  __device__ __forceinline__ Words draw(Lane l, uint32 count) const {
    l.individual /= share;
    return l.words(lane::PurposeCompute + count);
  }
};

KERNEL compute_bytecode(COMPUTE, BYTECODE) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  COMPUTE_IO;
  interpret(l, io, constants, PASS_BYTECODE);
}
