// Running a kernel's threads, one at a time.
#pragma once
#include "kernel.h"

namespace standin {

constexpr unsigned kMaxThreads = 1024;

// Returns false if the threads of a block did not all reach the same barriers.
bool runGrid(const Kernel &kernel, unsigned blocks, unsigned threads, const uint64_t *arguments);

}  // namespace standin
