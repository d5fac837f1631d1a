#include "heap.h"

#include <cstdlib>
#include <cstring>

#include "report.h"

namespace standin {

Allocation::Allocation(uint64_t address, size_t bytes)
    : address(address),
      bytes(bytes),
      data(static_cast<unsigned char *>(std::malloc(bytes + 1))),
      touches(static_cast<Touches *>(std::calloc(bytes / 4 + 1, sizeof(Touches)))) {
  if (!data || !touches) {
    report("the host is out of memory");
    std::abort();
  }
  std::memset(data, kGarbage, bytes);
}

Allocation::~Allocation() {
  std::free(data);
  std::free(touches);
}

CUdeviceptr Heap::allocate(size_t bytes) {
  // No process can map these addresses, so the host can't read through a device
  // pointer. They are never reused, so a stale or foreign one is always caught.
  static CUdeviceptr next = 1ull << 62;
  CUdeviceptr pointer = next;
  next += bytes / 256 * 256 + (1ull << 32);
  allocations.try_emplace(pointer, pointer, bytes);
  return pointer;
}

const Allocation *Heap::find(CUdeviceptr pointer, size_t bytes) const {
  auto found = allocations.upper_bound(pointer);
  return found != allocations.begin() && (--found)->second.holds(pointer, bytes) ? &found->second : nullptr;
}

size_t Heap::used() const {
  size_t bytes = 0;
  for (const auto &[pointer, allocation] : allocations) bytes += allocation.bytes;
  return bytes;
}

}  // namespace standin
