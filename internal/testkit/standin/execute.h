// The executor of PTX.
#pragma once
#include "code.h"
#include "heap.h"

namespace standin {

struct Grid {
  const Function *entry;
  unsigned blocks, threads, sharedBytes;
  std::vector<uint64_t> arguments;
};

// Runs the blocks one after another, and each block's warps in turn from barrier to barrier. It reports what
// a GPU would not forgive, and adds to the counts of each of the code's functions. The one lock must be held.
CUresult execute(const Code &code, const Grid &grid, const Heap &heap, std::vector<Counts> &counts);

}  // namespace standin
