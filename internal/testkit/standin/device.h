// The devices on show.
#pragma once
#include "api.h"

namespace standin {

// Fails before cuInit, and for an ordinal that names no device.
CUresult checkDevice(CUdevice device);

}  // namespace standin
