// The names and texts of results.
#include "api.h"

static CUresult describe(CUresult error, bool asName, const char **out) {
  switch (error) {
#define CASE(name, code, text) \
  case name: *out = asName ? #name : text; return CUDA_SUCCESS;
    STANDIN_RESULTS(CASE)
  }
  *out = nullptr;
  return CUDA_ERROR_INVALID_VALUE;
}

CUresult cuGetErrorName(CUresult error, const char **name) { return describe(error, true, name); }
CUresult cuGetErrorString(CUresult error, const char **text) { return describe(error, false, text); }
