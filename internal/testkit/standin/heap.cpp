#include "heap.h"

#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "report.h"

namespace standin {

constexpr size_t kPage = 4096;

static size_t roundUp(size_t n, size_t unit) { return (n + unit - 1) / unit * unit; }

Guarded::Guarded(size_t bytes) {
  bytes = roundUp(bytes, kPage);
  void *mapping = mmap(nullptr, bytes + 2 * kPage, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED || mprotect(static_cast<char *>(mapping) + kPage, bytes, PROT_READ | PROT_WRITE)) {
    report("the host is out of memory");
    std::abort();
  }
  begin = static_cast<unsigned char *>(mapping) + kPage;
  end = begin + bytes;
}

Guarded::~Guarded() { munmap(begin - kPage, end - begin + 2 * kPage); }

// The data ends as near to the guard page as a double's alignment allows.
Heap::Allocation::Allocation(size_t bytes) : pages(bytes), span{pages.end - roundUp(bytes, 8), bytes} {
  std::memset(pages.begin, kGarbage, pages.end - pages.begin);
  ASAN_POISON_MEMORY_REGION(pages.begin, span.data - pages.begin);
  ASAN_POISON_MEMORY_REGION(span.data + bytes, pages.end - span.data - bytes);
}

CUdeviceptr Heap::allocate(size_t bytes) {
  // No process can map these addresses, so the host can't read through a device
  // pointer. They are never reused, so a stale or foreign one is always caught.
  static CUdeviceptr next = 1ull << 62;
  CUdeviceptr pointer = next;
  next += roundUp(bytes, 256) + (1ull << 32);
  allocations.try_emplace(pointer, bytes);
  return pointer;
}

CUresult Heap::free(CUdeviceptr pointer) {
  auto found = allocations.find(pointer);
  if (found == allocations.end()) return CUDA_ERROR_INVALID_VALUE;
  const auto &[pages, span] = found->second;
  ASAN_UNPOISON_MEMORY_REGION(pages.begin, pages.end - pages.begin);
  auto untouched = [](unsigned char byte) { return byte == kGarbage; };
  bool intact = std::all_of(pages.begin, span.data, untouched) && std::all_of(span.data + span.bytes, pages.end, untouched);
  if (!intact) report("a kernel wrote just outside an allocation of " + std::to_string(span.bytes) + " bytes");
  allocations.erase(found);
  return intact ? CUDA_SUCCESS : CUDA_ERROR_ILLEGAL_ADDRESS;
}

Span Heap::find(CUdeviceptr pointer) const {
  auto found = allocations.upper_bound(pointer);
  if (found == allocations.begin()) return {};
  --found;
  Span span = found->second.span;
  size_t offset = pointer - found->first;
  return offset <= span.bytes ? Span{span.data + offset, span.bytes - offset} : Span{};
}

size_t Heap::used() const {
  size_t bytes = 0;
  for (const auto &[pointer, allocation] : allocations) bytes += allocation.span.bytes;
  return bytes;
}

}  // namespace standin
