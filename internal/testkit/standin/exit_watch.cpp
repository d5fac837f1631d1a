#include "exit_watch.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "report.h"

namespace standin {

ExitWatch::ExitWatch() {
  const char *command[] = {"sh", "-c", "read line || echo 'standin: leak: a context was alive at exit' >&2", nullptr};
  char *environment[] = {nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (pipe2(ends, O_CLOEXEC) || posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO) ||
      posix_spawn(&child, "/bin/sh", &actions, nullptr, const_cast<char **>(command), environment)) {
    report("cannot start /bin/sh to watch for leaks");
    std::abort();
  }
  posix_spawn_file_actions_destroy(&actions);
}

ExitWatch::~ExitWatch() {
  // The reading end is still open here, so a child killed by Ctrl-C causes no SIGPIPE.
  bool told = write(ends[1], "\n", 1) == 1;
  close(ends[0]);
  close(ends[1]);
  while (told && waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace standin
