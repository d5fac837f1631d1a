#include "grid.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <random>

#include "fiber.h"
#include "settings.h"
#include "standin_device.h"

// The linker defines these if any kernel has shared memory.
extern "C" __attribute__((weak)) unsigned char __start_standin_shared[], __stop_standin_shared[];

namespace standin {
namespace {

constexpr int kReturned = -1;

// All of this is static, so that a kernel that faults leaves nothing to free.
const Kernel *kernel;
const uint64_t *arguments;
std::vector<unsigned> blockOrder, threadOrder;
std::deque<Fiber> fibers;
int stoppedAt;  // the barrier that the last thread to run has reached, or kReturned

void arrange(std::vector<unsigned> &order, unsigned count) {
  static std::minstd_rand random;  // unseeded, so that a failure can be repeated
  order.resize(count);
  std::iota(order.begin(), order.end(), 0);
  if (settings().order == Order::reverse) std::reverse(order.begin(), order.end());
  if (settings().order == Order::shuffle) std::shuffle(order.begin(), order.end(), random);
}

void runThread() {
  kernel->call(arguments);
  stoppedAt = kReturned;
}

void runAllButFirst() {
  for (size_t i = 1; i < threadOrder.size(); i++) {
    threadIdx.x = threadOrder[i];
    runThread();
  }
  stoppedAt = kReturned;
}

// Runs a thread to its next barrier or its end.
int advance(unsigned thread, bool fresh) {
  threadIdx.x = thread;
  if (fresh) fibers[thread].start(runThread);
  fibers[thread].resume();
  return stoppedAt;
}

bool runBlock() {
  std::fill(__start_standin_shared, __stop_standin_shared, kGarbage);
  for (bool fresh = true;; fresh = false) {
    if (fresh || settings().order == Order::shuffle) arrange(threadOrder, blockDim.x);
    int site = advance(threadOrder[0], fresh);
    if (fresh && site == kReturned) {
      // One thread met no barrier, so no other may, and they can share a fiber.
      fibers[0].start(runAllButFirst);
      fibers[0].resume();
      return stoppedAt == kReturned;
    }
    for (size_t i = 1; i < threadOrder.size(); i++) {
      if (advance(threadOrder[i], fresh) != site) return false;
    }
    if (site == kReturned) return true;
  }
}

}  // namespace

void barrier(int site) {
  stoppedAt = site;
  Fiber::suspend();
}

bool runGrid(const Kernel &k, unsigned blocks, unsigned threads, const uint64_t *words) {
  kernel = &k;
  arguments = words;
  gridDim.x = blocks;
  blockDim.x = threads;
  while (fibers.size() < threads) fibers.emplace_back();
  arrange(blockOrder, blocks);
  for (unsigned block : blockOrder) {
    blockIdx.x = block;
    if (!runBlock()) return false;
  }
  return true;
}

}  // namespace standin
