// What the bindings share: arguments in, and ESP-IDF's errors out. Include it after xsmc.h.
#ifndef XSMILL_ARGUMENTS_H
#define XSMILL_ARGUMENTS_H

#include "esp_err.h"

#define INTEGER(index) ((int)xsmcToInteger(xsArg(index)))
#define BOOLEAN(index) (xsmcToBoolean(xsArg(index)) != 0)

static inline void check(xsMachine *the, esp_err_t error) {
  if (error) xsUnknownError("the chip's driver said %s", esp_err_to_name(error));
}

#endif
