// What objectives and rules share. A formula known at build time has a kernel of
// its own in builtins_gen.cuh, and any other runs in the interpreter. Either reaches
// tensors and random words through an io, which has read, write and draw.
#pragma once
#include "batch.cuh"
#include "constants_gen.cuh"

INLINE double sample(Words w, bool normal) {
  return normal ? double(lane::Normal(w.v0, w.v1).v0) : lane::Uniform(w.v0, w.v1);
}

INLINE double apply(int32 op, double a, double b, double c);

// The layout that bytecode.Program.Encode writes.
struct Operand {
  int32 space, at, via;
};
struct Instr {
  int32 op, jump;
  Operand dst, a, b, c;
};

// Registers are rows of global memory, so a formula may have any number: first the
// indices, then from scalarRow the scalars and from vectorRow the vectors.
#define BYTECODE const Instr *__restrict__ code, uint32 length, uint64 *__restrict__ registers, uint32 scalarRow, uint32 vectorRow
#define PASS_BYTECODE code, length, registers, scalarRow, vectorRow

// Control flow never depends on the point, so a warp does not diverge. The
// instruction at length holds an objective's result as its first argument.
template <class IO> INLINE double interpret(const Lane &l, const IO &io, const double *__restrict__ constants, BYTECODE) {
  auto index = [&](int32 i) { return i == 0 ? 0 : int64(registers[l.at(i)]); };
  auto row = [&](const Operand &o) { return uint32(o.at + index(o.via)); };
  auto slot = [&](const Operand &o) { return l.at((o.space == kScalar ? scalarRow : vectorRow) + o.at); };
  auto read = [&](const Operand &o) {
    switch (o.space) {
      case kNone: return 0.0;
      case kConstant: return constants[row(o)];
      case kIndex: return double(index(o.at));
      case kGeneration: return double(l.generation);
      case kScalar:
      case kVector: return go::Float64frombits(registers[slot(o)]);
      case kIndividual: return double(l.individual);
      default: return io.read(l, o.space, row(o));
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
    auto set = [&](double value) {
      if (in.dst.space == kOutput || in.dst.space == kArray) {
        io.write(l, row(in.dst), value);
      } else {
        registers[slot(in.dst)] = go::Float64bits(value);
      }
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
      case kNormal: set(sample(io.draw(l, draw++), in.op == kNormal)); break;
      default: set(apply(in.op, a, b, c));
    }
    if (jump) next = in.jump;
  }
  return read(code[length].a);
}
