// Contexts, and the queue of work that each has yet to do.
#pragma once
#include <cstdint>
#include <functional>
#include <list>
#include <vector>

#include "exit_watch.h"
#include "heap.h"
#include "module.h"

namespace standin {

struct Context {
  CUdevice device;
  Heap heap;
  std::list<Module> modules;
  uint64_t launches = 0, copies = 0, synchronisations = 0;

  // Queues work, which is put off for as long as a GPU might put it off.
  void defer(std::function<CUresult()> work);
  // Does the queued work, and returns the context's error.
  CUresult synchronise();
  // Once work has failed, so does every call.
  CUresult error() const { return sticky; }

 private:
  std::vector<std::function<CUresult()>> queue;
  CUresult sticky = CUDA_SUCCESS;
  ExitWatch watch;
  void drain();
};

// Calls f with the calling thread's context, if it has a sound one, under the one lock.
CUresult withContext(const std::function<CUresult(Context &)> &f);

// The bytes that no context on the device has allocated. The lock must be held.
size_t freeMemory(CUdevice device);

}  // namespace standin
