// The injected fault of a kernel whose output is slightly wrong.
#pragma once
#include "heap.h"
#include "kernel.h"

namespace standin {

class Corruption {
 public:
  // Remembers an output as it is before the kernel runs.
  void watch(Span span, Scalar element);
  // Flips the low bit of each finite number that the kernel changed. If there is
  // none it clears that bit of the integers instead, which leaves an index in range.
  void apply() const;

 private:
  struct Output {
    unsigned char *data;
    Scalar element;
    std::vector<unsigned char> before;
  };
  std::vector<Output> outputs;
  bool spoil(bool floating) const;
};

}  // namespace standin
