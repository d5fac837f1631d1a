#include "fiber.h"

#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <cstdint>

#if !defined(__x86_64__)
#error "the stand-in switches stacks on x86-64 only"
#endif

namespace standin {

constexpr int kSavedRegisters = 6;

// swapcontext makes a system call at each switch, and a reduction has thousands.
__attribute__((naked, noinline)) static void switchStack(void ** /* save */, void * /* load */) {
  asm("push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15;"
      "mov %rsp, (%rdi); mov %rsi, %rsp;"
      "pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp; ret");
}

static Fiber *running;
static void *callerTop;
static const void *callerBottom;
static size_t callerBytes;

// ASan has to be told which stack is in use. Without it these are null.
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber

static void leaving(void **state, const void *bottom, size_t bytes) {
  if (__sanitizer_start_switch_fiber) __sanitizer_start_switch_fiber(state, bottom, bytes);
}

static void arrived(void *state, const void **bottom, size_t *bytes) {
  if (__sanitizer_finish_switch_fiber) __sanitizer_finish_switch_fiber(state, bottom, bytes);
}

void Fiber::start(void (*f)()) {
  body = f;
  if (top) ASAN_UNPOISON_MEMORY_REGION(top, stack.end - static_cast<unsigned char *>(top));
  // Stacks that all started at the same place in a page would share a few cache sets.
  size_t stagger = reinterpret_cast<uintptr_t>(stack.end) / 4096 % 61 * 64;
  // What switchStack pops, then a null return address, which also aligns the stack.
  void **frame = reinterpret_cast<void **>(stack.end - stagger) - (kSavedRegisters + 2);
  std::fill_n(frame, kSavedRegisters + 2, nullptr);
  frame[kSavedRegisters] = reinterpret_cast<void *>(enter);
  top = frame;
}

void Fiber::enter() {
  arrived(running->fakeStack, &callerBottom, &callerBytes);
  running->body();
  leaving(&running->fakeStack, callerBottom, callerBytes);
  switchStack(&running->top, callerTop);
  __builtin_trap();
}

void Fiber::resume() {
  running = this;
  void *state = nullptr;
  leaving(&state, stack.begin, stack.end - stack.begin);
  switchStack(&callerTop, top);
  arrived(state, nullptr, nullptr);
}

void Fiber::suspend() {
  void *state = nullptr;
  leaving(&state, callerBottom, callerBytes);
  switchStack(&running->top, callerTop);
  arrived(state, &callerBottom, &callerBytes);
}

}  // namespace standin
