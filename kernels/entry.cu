// The one entry of every module. A block takes its tile of runs through the steps of a table, for
// many generations. All the barriers of the backend are here.
#include "phase.cuh"

// Copies the table to shared memory, and points its pointers at this block's tile.
INLINE void loadTable(const uint64 *table, const uint32 *relocations, uint32 words, uint32 tile) {
  ROLLED for (uint32 i = threadIdx.x; i < words; i += blockDim.x) {
    uint32 stride = relocations[i];
    reinterpret_cast<uint64 *>(shared)[i] = table[i] + (stride == kInShared ? reinterpret_cast<uint64>(shared) : uint64(stride) * kStrideUnit * tile);
  }
}

template <bool load> INLINE void moveResidents(const Resident *residents, uint32 count, uint32 tile) {
  ROLLED for (uint32 r = 0; r < count; r++) {
    Resident resident = residents[r];
    uint64 *near = reinterpret_cast<uint64 *>(shared + resident.offset);
    uint64 *far = reinterpret_cast<uint64 *>(resident.address + uint64(resident.stride) * kStrideUnit * tile);
    ROLLED for (uint32 i = threadIdx.x; i < resident.words; i += blockDim.x) {
      if (load) near[i] = far[i];
      else far[i] = near[i];
    }
  }
}

// Reports to every thread whether any run of the tile has not stopped. Thread i has just recorded run i itself.
INLINE bool anyLive(const uint32 *stop, uint32 runs) {
  bool live = false;
  ROLLED for (uint32 run = threadIdx.x; run < runs; run += blockDim.x) live |= stop[run] == kRunning;
  return SYNC_OR(live);
}

// Does the phases from a step on, and returns the control that follows them.
INLINE Step doPhases(const Step *&at, uint32 first, uint32 threads, uint32 generation, uint32 round) {
  for (;;) {
    Step step = *at++;
    asm volatile("{ .reg .pred wait; setp.ne.u32 wait, %0, 0; @wait bar.sync 0; }" ::"r"(step.barrier) : "memory");
    // This test comes first and is the same for all threads, so that they meet again before the next barrier.
    if (step.code >= kPeriodic) return step;
    if (first < step.items) {
      // Package ptx replaces this with a call of the module's function number step.code.
      asm volatile("// DISPATCH %0 %1 %2 %3 %4 %5 %6" ::"r"(step.code), "r"(step.arguments), "r"(first), "r"(step.items), "r"(threads),
                   "r"(generation), "r"(round)
                   : "memory");
    }
  }
}

// With several blocks for a tile, the table has no steps that depend on each other, and no residents.
// The first step's items from begin up to end are done. The first stored of the residents are written back.
extern "C" __global__ __launch_bounds__(kMaxThreads, 1) void run_steps(
    const uint64 *table, const uint32 *relocations, uint32 words, const Resident *residents, uint32 loaded, uint32 stored,
    uint32 blocksPerTile, uint32 begin, uint32 end, uint32 generation, uint32 generations, uint32 round) {
  uint32 tile = blockIdx.x / blocksPerTile, threads = blocksPerTile * blockDim.x;
  uint32 first = begin + (blockIdx.x - tile * blocksPerTile) * blockDim.x + threadIdx.x;
  loadTable(table, relocations, words, tile);
  Step *steps = reinterpret_cast<Step *>(shared);
  if (threadIdx.x == 0) steps->items = lesser(steps->items, end);
  moveResidents<true>(residents, loaded, tile);
  __syncthreads();

  uint32 sweep = 0;
  for (const Step *at = steps;;) {
    Step control = doPhases(at, first, threads, generation, round);
    const Jump jump = *reinterpret_cast<const Jump *>(shared + control.arguments);
    bool taken = true;
    if (control.code == kNextRound) {
      taken = ++round < jump.parameter;
      if (!taken) round = 0;
    } else if (control.code == kNextGeneration) {
      if (!anyLive(jump.watched, jump.parameter) || --generations == 0) break;
      generation++;
    } else if (control.code == kPeriodic) {
      taken = generation % jump.parameter != 0;
    } else if (control.code == kBreak) {
      taken = *jump.watched == 0 || sweep == jump.parameter;
      sweep = taken ? 0 : sweep + 1;
    } else if (control.code == kEnd) {
      break;
    }
    if (taken) at = steps + jump.target;
  }
  moveResidents<false>(residents, stored, tile);
}
