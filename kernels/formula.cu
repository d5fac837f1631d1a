// What formulas call, besides the functions in functions_gen.cuh. Package ptx writes the formulas themselves.
#include "functions_gen.cuh"

EXPORT double lane_Cost(double value, double sign) { return lane::Cost(value, sign); }
EXPORT uint32 lane_ToWord(double value) { return lane::ToWord(value); }

EXPORT double draw_uniform(uint32 number, uint32 generation, uint32 purpose, uint32 individual, uint32 key0, uint32 key1) {
  auto w = lane::Philox(number, generation, purpose, individual, key0, key1);
  return lane::Uniform(w.v0, w.v1);
}

EXPORT double draw_normal(uint32 number, uint32 generation, uint32 purpose, uint32 individual, uint32 key0, uint32 key1) {
  auto w = lane::Philox(number, generation, purpose, individual, key0, key1);
  return double(lane::Normal(w.v0, w.v1).v0);
}
