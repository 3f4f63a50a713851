// SPI2, which the SD card and the display share. Only script's task uses it, and no transfer outlasts its call.
#ifndef XSMILL_BUS_H
#define XSMILL_BUS_H

#include "driver/gpio.h"
#include "driver/spi_master.h"

#define BUS_HOST SPI2_HOST

// A part whose chip select floats would listen to the other's traffic, and might answer it.
static inline esp_err_t bus_deselect(int gpio) {
  esp_err_t error = gpio_set_level(gpio, 1);
  return error ? error : gpio_config(&(gpio_config_t){.pin_bit_mask = 1ULL << gpio, .mode = GPIO_MODE_OUTPUT});
}

#endif
