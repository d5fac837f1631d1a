// A report of contexts that outlive the process.
#pragma once
#include <sys/types.h>

namespace standin {

// An ExitWatch reports a leak if the process ends before it is destroyed. A Go
// program exits without running atexit handlers, so the watcher is a child
// process, which waits for a line or for the end of a pipe.
class ExitWatch {
 public:
  ExitWatch();
  ~ExitWatch();
  ExitWatch(const ExitWatch &) = delete;

 private:
  int ends[2];
  pid_t child;
};

}  // namespace standin
