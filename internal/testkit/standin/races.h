// Finding races, whatever the order in which threads happen to run.
#pragma once
#include "heap.h"

namespace standin {

// Time counts the stretches between barriers, through every block of every launch. A stamp is a time and a thread.
// Two touches are unordered if they are by different threads at one time, or by different blocks of one launch.
class Races {
 public:
  void startLaunch() { launch = now + kTick; }
  void startBlock() { block = now += kTick; }
  void passBarrier() { now += kTick; }

  // Each reports whether the touch is safe. Threads may write the same value to a word, as they do to set a flag.
  bool read(Touches &t, unsigned thread, bool global) const {
    if (!unordered(t.read, thread, global)) t.read = now | thread;
    else if (t.read >= now) t.read = now | kSeveral;
    return !unordered(t.written, thread, global);
  }

  bool write(Touches &t, unsigned thread, bool global, bool same) const {
    bool others = unordered(t.written, thread, global);
    if (!others) t.written = now | thread;
    else if (t.written >= now) t.written = now | kSeveral;
    return !unordered(t.read, thread, global) && (!others || same);
  }

 private:
  static constexpr uint64_t kTick = 2048, kSeveral = kTick - 1;
  uint64_t now = 0, block = 0, launch = 0;

  bool unordered(uint64_t stamp, unsigned thread, bool global) const {
    return stamp >= now ? stamp != (now | thread) : global && stamp >= launch && stamp < block;
  }
};

}  // namespace standin
