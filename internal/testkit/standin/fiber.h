// A stack on which a function can be suspended.
#pragma once
#include "heap.h"

namespace standin {

class Fiber {
 public:
  // Prepares to call body, and forgets any call that was suspended.
  void start(void (*body)());
  // Runs until body suspends or returns.
  void resume();
  // Goes back from the running fiber to the caller of resume.
  static void suspend();

 private:
  [[noreturn]] static void enter();

  Guarded stack{256 << 10};
  void *top = nullptr;
  // ASan's own stack for this fiber. Kept between starts, since mapping a new one takes longer than most threads.
  void *fakeStack = nullptr;
  void (*body)() = nullptr;
};

}  // namespace standin
