// A loaded module.
#pragma once
#include <list>

#include "code.h"

namespace standin {

// What a block may have without asking for more, on every architecture.
constexpr uint64_t kUsualShared = 48 << 10;

struct Kernel {
  const Function *entry;
  uint64_t mostDynamicShared;
};

struct Module {
  Code code;
  std::list<Kernel> kernels;
};

}  // namespace standin
