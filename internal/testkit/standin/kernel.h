// The kernels, as compiled for the host.
#pragma once
#include <cstdint>
#include <string_view>
#include <vector>

namespace standin {

struct Scalar {
  unsigned bytes = 0;
  bool floating = false;
};

struct Parameter {
  Scalar value;
  bool pointer = false;
  Scalar output;  // what a pointer points to, unless that is const
};

struct Kernel {
  std::string_view name;
  std::vector<Parameter> parameters;
  // Runs one thread. Each argument is in the low bytes of a word.
  void (*call)(const uint64_t *arguments);
};

// Returns null for an unknown name.
const Kernel *findKernel(std::string_view name);

}  // namespace standin
