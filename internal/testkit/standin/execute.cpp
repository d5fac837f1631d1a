#include "execute.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <random>

#include "races.h"
#include "report.h"
#include "settings.h"

namespace standin {
namespace {

constexpr uint64_t kSector = 32;

struct Failure {
  CUresult error;
  std::string message;
};

// Some lanes of a warp, on their way through a function to a join.
struct Path {
  const Function *function;
  Register *frame;
  uint32_t at, join, mask;
};

struct Warp {
  unsigned firstThread;
  uint32_t lanes;
  Register *registers;
  std::vector<Path> paths;
};

std::vector<unsigned> inOrder(unsigned count) {
  static std::minstd_rand random;
  std::vector<unsigned> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (settings().order == Order::reverse) std::reverse(order.begin(), order.end());
  if (settings().order == Order::shuffle) std::shuffle(order.begin(), order.end(), random);
  return order;
}

uint32_t lanesWhere(const Register &predicate) {
  uint32_t mask = 0;
  for (unsigned i = 0; i < kWarp; i++) mask |= uint32_t(predicate[i] & 1) << i;
  return mask;
}

class Executor {
 public:
  Executor(const Code &code, const Grid &grid, const Heap &heap, std::vector<Counts> &counts)
      : code(code), grid(grid), heap(heap), counts(counts), shared(0, code.staticShared + grid.sharedBytes), laneOrder(inOrder(kWarp)) {
    static std::vector<Register> registers;
    unsigned count = (grid.threads + kWarp - 1) / kWarp;
    registers.resize(std::max<size_t>(registers.size(), count * grid.entry->depth));
    for (unsigned w = 0; w < count; w++) {
      warps.push_back({w * kWarp, ~0u >> (kWarp - std::min(kWarp, grid.threads - w * kWarp)), &registers[w * grid.entry->depth], {}});
    }
    races.startLaunch();
  }

  void runBlock(unsigned number) {
    block = number;
    races.startBlock();
    std::memset(shared.data, kGarbage, shared.bytes);
    for (Warp &w : warps) {
      for (size_t i = 0; i < grid.arguments.size(); i++) w.registers[i].fill(grid.arguments[i]);
      w.paths.assign(1, {grid.entry, w.registers, 0, uint32_t(grid.entry->code.size() - 1), w.lanes});
    }
    while (const Instruction *barrier = runToBarrier()) {
      races.passBarrier();
      if (barrier->d == kNoOperand) continue;
      bool any = std::any_of(warps.begin(), warps.end(), [&](Warp &w) { return lanesWhere(source(w.paths.back(), barrier->a)) & w.lanes; });
      for (Warp &w : warps) w.paths.back().frame[barrier->d].fill(any);
    }
  }

 private:
  static inline Races races;
  const Code &code;
  const Grid &grid;
  const Heap &heap;
  std::vector<Counts> &counts;
  Allocation shared;
  const Allocation *recent = nullptr;
  std::vector<Warp> warps;
  std::vector<unsigned> laneOrder;
  unsigned block = 0;

  const Register &source(const Path &p, Operand o) const { return o >= 0 ? p.frame[o] : code.literals[~o]; }

  [[noreturn]] void failAtBarrier() const {
    throw Failure{CUDA_ERROR_LAUNCH_FAILED, grid.entry->name + " has a barrier that only some threads of a block reach"};
  }

  // These two return the barrier, or null at the end.
  const Instruction *runToBarrier() {
    std::vector<unsigned> order = inOrder(warps.size());
    const Instruction *barrier = run(warps[order[0]]);
    for (size_t i = 1; i < order.size(); i++) {
      if (run(warps[order[i]]) != barrier) failAtBarrier();
    }
    return barrier;
  }

  const Instruction *run(Warp &w) {
    while (!w.paths.empty()) {
      if (w.paths.back().at == w.paths.back().join) w.paths.pop_back();
      else if (const Instruction *barrier = follow(w, w.paths.back())) return barrier;
    }
    return nullptr;
  }

  // Goes along the warp's last path, until it ends, meets a barrier or has others put after it.
  const Instruction *follow(Warp &w, Path &p) {
    Counts &count = counts[p.function - code.functions.data()];
    const unsigned active = std::popcount(p.mask);
    while (p.at != p.join) {
      const Instruction &in = p.function->code[p.at++];
      if (!in.free) count.issued += kWarp, count.active += active, count.float64 += in.float64 * kWarp;
      uint32_t mask = in.guard == kNoOperand ? p.mask : p.mask & (lanesWhere(source(p, in.guard)) ^ -uint32_t(in.negated));
      if (mask == 0) continue;
      Register *next = p.frame + p.function->registers;
      switch (in.kind) {
        case Kind::kArithmetic:
          in.arithmetic(p.frame[in.d].data(), source(p, in.a).data(), source(p, in.b).data(), source(p, in.c).data(), mask);
          break;
        case Kind::kLogic3: logic3(p, in, mask); break;
        case Kind::kSpecial: set(p.frame[in.d], mask, [&](unsigned lane) { return special(in.special, w.firstThread + lane); }); break;
        case Kind::kResult: set(p.frame[in.d], mask, [&](unsigned lane) { return next[in.a][lane]; }); break;
        case Kind::kLoad:
        case Kind::kStore: count.bytes += kSector * access(w, p, in, mask); break;
        case Kind::kBranch:
          if (mask == p.mask && in.a == ~0) {
            p.at = in.targets[0];
            break;
          }
          return branch(w, in, mask), nullptr;
        case Kind::kCall: {
          const Function &callee = code.functions[in.callee];
          for (size_t i = 0; i < in.list.size(); i++) next[i] = source(p, in.list[i]);
          return w.paths.push_back({&callee, next, 0, uint32_t(callee.code.size() - 1), mask}), nullptr;
        }
        case Kind::kBarrier:
          if (mask != w.lanes) failAtBarrier();
          return &in;
        case Kind::kExit: break;
      }
    }
    return nullptr;
  }

  template <class F> static void set(Register &d, uint32_t mask, F value) {
    for (; mask; mask &= mask - 1) d[std::countr_zero(mask)] = value(std::countr_zero(mask));
  }

  unsigned special(Special s, unsigned thread) const {
    return s == Special::kThread ? thread : s == Special::kThreads ? grid.threads : s == Special::kBlock ? block : grid.blocks;
  }

  void logic3(const Path &p, const Instruction &in, uint32_t mask) const {
    const Register &a = source(p, in.a), &b = source(p, in.b), &c = source(p, in.c);
    Register sum{};
    for (uint64_t row = 0; row < 8; row++) {
      if (!(in.offset >> row & 1)) continue;
      for (unsigned i = 0; i < kWarp; i++) sum[i] |= (a[i] ^ ((row >> 2 & 1) - 1)) & (b[i] ^ ((row >> 1 & 1) - 1)) & (c[i] ^ ((row & 1) - 1));
    }
    if (mask == ~0u) p.frame[in.d] = sum;
    else set(p.frame[in.d], mask, [&](unsigned lane) { return sum[lane]; });
  }

  void branch(Warp &w, const Instruction &in, uint32_t taken) const {
    const Path from = w.paths.back();
    w.paths.back().at = in.join;
    auto part = [&](uint32_t to, uint32_t mask) {
      if (mask == from.mask) w.paths.back().at = to;
      else if (mask) w.paths.push_back({from.function, from.frame, to, in.join, mask});
    };
    part(from.at, from.mask & ~taken);
    const Register &index = source(from, in.a);
    while (taken) {
      uint32_t target = index[std::countr_zero(taken)], mask = 0;
      if (target >= in.targets.size()) throw Failure{CUDA_ERROR_LAUNCH_FAILED, from.function->name + " branches past its list of targets"};
      for (unsigned i = 0; i < kWarp; i++) mask |= uint32_t(uint32_t(index[i]) == target) << i;
      part(in.targets[target], mask & taken);
      taken &= ~mask;
    }
  }

  // Returns the sectors of global memory that it touched.
  unsigned access(const Warp &w, const Path &p, const Instruction &in, uint32_t mask) {
    const Register &addresses = source(p, in.a);
    const size_t length = in.bytes * in.list.size();
    auto fail = [&](CUresult error, const char *what) { throw Failure{error, p.function->name + what}; };
    uint64_t sectors[kWarp];
    unsigned touched = 0;
    for (unsigned lane : laneOrder) {
      if (!(mask >> lane & 1)) continue;
      uint64_t at = addresses[lane] + in.offset;
      if (at & (length - 1)) fail(CUDA_ERROR_MISALIGNED_ADDRESS, " touched a misaligned address");
      if (in.space == Space::kConst) {
        if (at > code.constants.size() || length > code.constants.size() - at) fail(CUDA_ERROR_ILLEGAL_ADDRESS, " touched memory outside its constants");
        load(p, in, lane, &code.constants[at]);
        continue;
      }
      const Allocation *memory = &shared;
      if (in.space == Space::kGeneric && at - kSharedWindow < kSharedWindow) {
        at -= kSharedWindow;
      } else if (in.space != Space::kShared) {
        memory = recent = recent && recent->holds(at, length) ? recent : heap.find(at, length);
        if (touched == 0 || (sectors[touched - 1] != at / kSector && std::find(sectors, sectors + touched, at / kSector) == sectors + touched)) {
          sectors[touched++] = at / kSector;
        }
      }
      if (!memory || !memory->holds(at, length)) fail(CUDA_ERROR_ILLEGAL_ADDRESS, " touched memory outside its allocations");
      at -= memory->address;
      bool same = false, safe = true;
      if (in.kind == Kind::kLoad) load(p, in, lane, memory->data + at);
      else same = store(p, in, lane, memory->data + at);
      for (uint64_t word = at / 4; checksRaces && 4 * word < at + length; word++) {
        Touches &t = memory->touches[word];
        unsigned thread = w.firstThread + lane;
        safe &= in.kind == Kind::kLoad ? races.read(t, thread, memory != &shared) : races.write(t, thread, memory != &shared, same);
      }
      if (!safe) fail(CUDA_ERROR_LAUNCH_FAILED, " has a race: another thread touched the same memory, with no barrier between");
    }
    return touched;
  }

  const bool checksRaces = settings().checksRaces;

  template <class T> static uint64_t read(const unsigned char *data) {
    T value;
    std::memcpy(&value, data, sizeof value);
    return value;
  }

  static uint64_t read(const unsigned char *data, unsigned bytes) {
    return bytes == 8 ? read<uint64_t>(data) : bytes == 4 ? read<uint32_t>(data) : bytes == 2 ? read<uint16_t>(data) : *data;
  }

  static void load(const Path &p, const Instruction &in, unsigned lane, const unsigned char *data) {
    for (Operand d : in.list) {
      uint64_t value = read(data, in.bytes);
      unsigned spare = 64 - 8 * in.bytes;
      p.frame[d][lane] = in.isSigned ? int64_t(value << spare) >> spare : value;
      data += in.bytes;
    }
  }

  // Reports whether the memory already held the values.
  bool store(const Path &p, const Instruction &in, unsigned lane, unsigned char *data) const {
    bool same = true;
    for (Operand o : in.list) {
      constexpr uint64_t kExponent = 0x7ffull << 52;
      uint64_t value = source(p, o)[lane] & ~0ull >> (64 - 8 * in.bytes);
      if (in.spoilt) value = in.isDouble ? value ^ ((value & kExponent) != kExponent) : value & ~1ull;
      same &= read(data, in.bytes) == value;
      if (in.bytes == 8) std::memcpy(data, &value, 8);
      else std::memcpy(data, &value, in.bytes);
      data += in.bytes;
    }
    return same;
  }
};

}  // namespace

CUresult execute(const Code &code, const Grid &grid, const Heap &heap, std::vector<Counts> &counts) {
  try {
    Executor executor(code, grid, heap, counts);
    for (unsigned block : inOrder(grid.blocks)) executor.runBlock(block);
    return CUDA_SUCCESS;
  } catch (const Failure &failure) {
    report(failure.message);
    return failure.error;
  }
}

}  // namespace standin
