// A context's device memory.
#pragma once
#include <cstdint>
#include <map>

#include "api.h"

namespace standin {

// What memory holds before it is written: about -6e66 as a double, and far out of range as an index.
constexpr unsigned char kGarbage = 0xcd;

// Touches has the stamps of the last threads to read and to write four bytes. See races.h.
struct Touches {
  uint64_t read, written;
};

// Some memory with an address. Only the pages of touches that are used take room.
struct Allocation {
  Allocation(uint64_t address, size_t bytes);
  ~Allocation();
  Allocation(const Allocation &) = delete;

  bool holds(uint64_t at, size_t length) const { return at - address <= bytes && length <= bytes - (at - address); }

  uint64_t address;
  size_t bytes;
  unsigned char *data;
  Touches *touches;
};

class Heap {
 public:
  CUdeviceptr allocate(size_t bytes);
  // Fails unless pointer starts an allocation.
  CUresult free(CUdeviceptr pointer) { return allocations.erase(pointer) ? CUDA_SUCCESS : CUDA_ERROR_INVALID_VALUE; }
  // The allocation that holds so many bytes from pointer on, or null.
  const Allocation *find(CUdeviceptr pointer, size_t bytes) const;
  size_t used() const;

 private:
  std::map<CUdeviceptr, Allocation> allocations;
};

}  // namespace standin
