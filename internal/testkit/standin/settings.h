// What the ESGPU_STANDIN_* variables ask for. README.md describes them.
#pragma once
#include <cstdint>
#include <string>

namespace standin {

enum class Order { forward, reverse, shuffle };

struct Settings {
  int devices = 1;
  uint64_t memory = 1 << 30;  // bytes on each device
  Order order = Order::forward;
  std::string statsFile;

  bool oldDriver = false, jitFails = false;
  uint64_t largestAllocation = UINT64_MAX;
  uint64_t failingLaunch = 0;  // counted from 1
  std::string wrongKernel;
};

// The environment is read on first use.
const Settings &settings();

}  // namespace standin
