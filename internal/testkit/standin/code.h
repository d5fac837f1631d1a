// PTX, decoded for the executor.
#pragma once
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace standin {

constexpr unsigned kWarp = 32;
// A register has a value for each lane of a warp. A narrow one is in the low bits.
using Register = std::array<uint64_t, kWarp>;
// An Operand is a register of the function's frame or, if it is negative, the literal ~operand.
using Operand = int32_t;
constexpr Operand kNoOperand = INT32_MIN;

// Computes the lanes of d that are in the mask.
using Arithmetic = void (*)(uint64_t *d, const uint64_t *a, const uint64_t *b, const uint64_t *c, uint32_t mask);

// kResult follows each kCall, and takes what the function returned. Every function ends with a kExit.
enum class Kind : uint8_t { kArithmetic, kLogic3, kSpecial, kLoad, kStore, kBranch, kCall, kResult, kBarrier, kExit };
enum class Space : uint8_t { kGeneric, kGlobal, kShared, kConst };
enum class Special : uint8_t { kThread, kThreads, kBlock, kBlocks };

// Shared memory starts at this generic address.
constexpr uint64_t kSharedWindow = 1ull << 60;

struct Instruction {
  Kind kind = Kind::kArithmetic;
  // A free instruction is a move, which NVIDIA's assembler mostly removes.
  bool free = false, float64 = false, negated = false;
  Operand guard = kNoOperand;
  Operand d = kNoOperand, a = ~0, b = ~0, c = ~0;
  Arithmetic arithmetic = nullptr;
  Special special = Special::kThread;

  // A load or store moves an element of so many bytes for each of list, from a + offset on. For lop3, offset is its table.
  Space space = Space::kGeneric;
  uint8_t bytes = 0;
  // A spoilt store has the fault that ESGPU_STANDIN_FAULT=wrong asks for.
  bool isSigned = false, isDouble = false, spoilt = false;
  int64_t offset = 0;

  // A call's arguments.
  std::vector<Operand> list;
  // Lane by lane, a branch goes to targets[a]. Lanes that part there meet again at join.
  std::vector<uint32_t> targets;
  uint32_t join = 0, callee = 0;
};

// Counts is what was executed. An instruction counts for all 32 lanes of its warp in issued, and for
// those that took part in active. bytes counts the sectors of global memory that each instruction touched.
struct Counts {
  uint64_t issued = 0, active = 0, float64 = 0, bytes = 0;

  void add(const Counts &c) { issued += c.issued, active += c.active, float64 += c.float64, bytes += c.bytes; }
};

struct Function {
  std::string name;
  bool entry = false;
  // The parameters are the first registers, and have so many bytes.
  std::vector<unsigned> parameters;
  Operand result = kNoOperand;
  // depth also counts the registers of the functions that it calls.
  unsigned registers = 0, depth = 0, maxThreads = 1024;
  std::vector<Instruction> code;
};

struct Code {
  std::vector<Function> functions;
  // The first is 0.
  std::vector<Register> literals{1};
  std::vector<unsigned char> constants;
  // The dynamic part of shared memory follows these bytes.
  uint64_t staticShared = 0;
};

// Throws a std::runtime_error for what is not PTX, or not a part of it that the stand-in knows.
Code parse(const char *ptx);

// Sets the join of each branch to its immediate post-dominator.
void findJoins(Function &f);

// Returns what an instruction such as add.rn.f64, split at its dots, computes, or null.
Arithmetic arithmeticOf(const std::vector<std::string> &name);

}  // namespace standin
