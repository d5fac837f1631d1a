// Objectives. A built-in has a kernel of its own in builtins_gen.cuh, and any other
// formula runs in the interpreter. Both follow bytecode.Program.Eval.
#include "batch.cuh"
#include "constants_gen.cuh"

#define EVALUATE BATCH, double *__restrict__ cost, const double *__restrict__ x, const double *__restrict__ constants, double sign

INLINE double noise(const Lane &l, uint32 draw, bool normal) {
  Words w = l.words(lane::BlockNoise + draw);
  return normal ? double(lane::Normal(w.v0, w.v1).v0) : lane::Uniform(w.v0, w.v1);
}

#include "builtins_gen.cuh"

// The layout that bytecode.Program.Encode writes.
struct Operand {
  int32 space, at, via;
};
struct Instr {
  int32 op, jump;
  Operand dst, a, b, c;
};

// Control flow never depends on the point, so a warp does not diverge. Registers
// are rows of global memory, so a formula may have any number: first the indices,
// then from scalarRow the scalars and from vectorRow the vectors. The instruction
// at length holds the result as its first argument.
KERNEL evaluate_bytecode(EVALUATE, const Instr *__restrict__ code, uint32 length, uint64 *__restrict__ registers,
                         uint32 scalarRow, uint32 vectorRow) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  auto index = [&](int32 i) { return i == 0 ? 0 : int64(registers[l.at(i)]); };
  auto slot = [&](const Operand &o) { return l.at((o.space == kScalar ? scalarRow : vectorRow) + o.at); };
  auto read = [&](const Operand &o) {
    switch (o.space) {
      case kConstant: return constants[o.at + index(o.via)];
      case kPoint: return x[l.at(uint32(o.at + index(o.via)))];
      case kIndex: return double(index(o.at));
      case kGeneration: return double(generation);
      case kScalar:
      case kVector: return go::Float64frombits(registers[slot(o)]);
      default: return 0.0;
    }
  };
  uint32 draw = 0;
  for (uint32 next = 0; next < length;) {
    const Instr &in = code[next++];
    double a = read(in.a), b = read(in.b), c = read(in.c);
    auto setIndex = [&](double value) {
      registers[l.at(in.dst.at)] = uint64(int64(value));
      return value;
    };
    bool jump = false;
    switch (in.op) {
      case kLoop: jump = setIndex(a) > b; break;
      case kNext: jump = setIndex(double(index(in.dst.at) + 1)) <= b; break;
      case kGoto: jump = true; break;
      case kUnless: jump = a == 0; break;
      case kToIndex: setIndex(a); break;
      case kOffset: setIndex(a * b + c); break;
      case kUniform:
      case kNormal: registers[slot(in.dst)] = go::Float64bits(noise(l, draw++, in.op == kNormal)); break;
      default: registers[slot(in.dst)] = go::Float64bits(apply(in.op, a, b, c));
    }
    if (jump) next = in.jump;
  }
  cost[l.index] = lane::Cost(read(code[length].a), sign);
}
