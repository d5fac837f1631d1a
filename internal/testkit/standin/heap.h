// A context's device memory.
#pragma once
#include <map>

#include "api.h"

namespace standin {

// What memory holds before it is written: about -6e66 as a double, and far out of range as an index.
constexpr unsigned char kGarbage = 0xcd;

// Host memory between two inaccessible pages.
struct Guarded {
  explicit Guarded(size_t bytes);
  ~Guarded();
  Guarded(const Guarded &) = delete;

  unsigned char *begin, *end;  // whole pages
};

struct Span {
  unsigned char *data = nullptr;
  size_t bytes = 0;
};

class Heap {
 public:
  CUdeviceptr allocate(size_t bytes);
  // Fails unless pointer starts an allocation, and if something wrote just outside it.
  CUresult free(CUdeviceptr pointer);
  // The host memory from pointer to the end of its allocation. Its data is null if there is none.
  Span find(CUdeviceptr pointer) const;
  size_t used() const;

 private:
  struct Allocation {
    explicit Allocation(size_t bytes);
    Guarded pages;
    Span span;
  };
  std::map<CUdeviceptr, Allocation> allocations;
};

}  // namespace standin
