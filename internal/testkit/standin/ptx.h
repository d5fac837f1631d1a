// As much of PTX as a launch depends on.
#pragma once
#include <string>
#include <vector>

#include "kernel.h"

namespace standin {

struct Entry {
  std::string name;
  std::vector<Scalar> parameters;
  uint64_t sharedBytes = 0;  // in the static arrays that its body names
};

// Throws std::runtime_error, with a message for the compiler's log.
std::vector<Entry> parsePTX(const std::string &text);

}  // namespace standin
