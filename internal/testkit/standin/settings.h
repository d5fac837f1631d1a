// What the ESGPU_STANDIN_* variables ask for. README.md describes them.
#pragma once
#include <cstdint>
#include <string>

namespace standin {

enum class Order { forward, reverse, shuffle };

// The multiprocessor of one compute capability.
struct Card {
  int major, minor, sharedPerBlock, sharedPerMultiprocessor, float64Ratio;
};

struct Settings {
  Card card{8, 0, 163 << 10, 164 << 10, 2};
  int multiprocessors = 12;
  int devices = 1;
  uint64_t memory = 1 << 30;  // bytes on each device
  Order order = Order::forward;
  bool checksRaces = true;
  std::string statsFile, profileFile;

  bool oldDriver = false, jitFails = false;
  uint64_t largestAllocation = UINT64_MAX;
  uint64_t failingLaunch = 0;  // counted from 1
  std::string wrongFunction;
};

// The environment is read on first use.
const Settings &settings();

}  // namespace standin
