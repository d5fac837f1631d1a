// Turning a kernel's bad access into an error, as a GPU does.
#pragma once
#include <functional>

namespace standin {

// Calls f, and abandons it and returns false if it faults. One thread may be in here at a time.
bool survives(const std::function<void()> &f);

}  // namespace standin
