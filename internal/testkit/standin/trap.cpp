#include "trap.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>

namespace standin {

#if __has_feature(address_sanitizer)

// ASan's own report names the line.
bool survives(const std::function<void()> &f) {
  f();
  return true;
}

#else

static sigjmp_buf escape;
static pthread_t running;
static struct sigaction previousSegv, previousBus;

static void onFault(int number, siginfo_t *info, void *state) {
  if (pthread_equal(pthread_self(), running)) siglongjmp(escape, 1);
  // Another thread's fault belongs to the program: Go makes a panic of it.
  const struct sigaction &previous = number == SIGSEGV ? previousSegv : previousBus;
  if (previous.sa_flags & SA_SIGINFO) previous.sa_sigaction(number, info, state);
  else sigaction(number, &previous, nullptr);
}

bool survives(const std::function<void()> &f) {
  struct sigaction action = {};
  action.sa_sigaction = onFault;
  // Go needs every handler to run on the signal stack.
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigfillset(&action.sa_mask);
  running = pthread_self();
  sigaction(SIGSEGV, &action, &previousSegv);
  sigaction(SIGBUS, &action, &previousBus);
  volatile bool finished = false;
  if (sigsetjmp(escape, 1) == 0) {
    f();
    finished = true;
  }
  sigaction(SIGSEGV, &previousSegv, nullptr);
  sigaction(SIGBUS, &previousBus, nullptr);
  return finished;
}

#endif

}  // namespace standin
