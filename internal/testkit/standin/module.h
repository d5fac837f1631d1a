// A loaded module: the entries of some PTX, each with the host's kernel of that name.
#pragma once
#include <vector>

#include "kernel.h"

namespace standin {

// What a block may have without opting in to more, on every architecture.
constexpr uint64_t kMaxSharedBytes = 48 << 10;

struct Function {
  const Kernel *kernel;  // its parameters equal the entry's
  uint64_t sharedBytes;
};

struct Module {
  std::vector<Function> functions;
};

}  // namespace standin
