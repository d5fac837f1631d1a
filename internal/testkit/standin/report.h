// Complaints about the caller. An injected fault is never reported.
#pragma once
#include <cstdio>
#include <string>

namespace standin {

inline void report(const std::string &message) { std::fprintf(stderr, "standin: %s\n", message.c_str()); }

}  // namespace standin
