// The registers that the tick touches. ESP-IDF's own calls are slower, and live in flash.
#ifndef XSMILL_REGISTERS_H
#define XSMILL_REGISTERS_H

#include "sdkconfig.h"
#include "soc/gpio_reg.h"
#include "soc/gpio_sig_map.h"
#include "soc/pcnt_reg.h"
#include "soc/soc.h"
#include "soc/spi_reg.h"
#include "xtensa/core-macros.h"

// At -Os, a plain `inline` may become a call into flash.
#define PORT_INLINE static inline __attribute__((always_inline))

#define SHIFT_SPI 3

// The core's second cycle-count comparator, which interrupts at level 3. Setting it also clears its interrupt.
PORT_INLINE void set_comparator(uint32_t cycle) { XTHAL_SET_CCOMPARE(1, cycle); }

PORT_INLINE void write_low_gpios(uint32_t mask, uint32_t levels) {
  if (mask & levels) REG_WRITE(GPIO_OUT_W1TS_REG, mask & levels);
  if (mask & ~levels) REG_WRITE(GPIO_OUT_W1TC_REG, mask & ~levels);
}

PORT_INLINE void write_high_gpios(uint32_t mask, uint32_t levels) {
  if (mask & levels) REG_WRITE(GPIO_OUT1_W1TS_REG, mask & levels);
  if (mask & ~levels) REG_WRITE(GPIO_OUT1_W1TC_REG, mask & ~levels);
}

// The register that picks a GPIO's source: a peripheral's signal, or SIG_GPIO_OUT_IDX for the level written above.
#define GPIO_SOURCE_REG(gpio) (GPIO_FUNC0_OUT_SEL_CFG_REG + 4 * (gpio))

// Starts a frame and returns. Chip select rises at its end, which latches the shift registers.
PORT_INLINE void send_frame(uint32_t frame) {
  while (REG_READ(SPI_CMD_REG(SHIFT_SPI)) & SPI_USR) continue;
  REG_WRITE(SPI_W0_REG(SHIFT_SPI), frame);
#if CONFIG_IDF_TARGET_ESP32S3
  REG_WRITE(SPI_CMD_REG(SHIFT_SPI), SPI_UPDATE);
  while (REG_READ(SPI_CMD_REG(SHIFT_SPI)) & SPI_UPDATE) continue;
#endif
  REG_WRITE(SPI_CMD_REG(SHIFT_SPI), SPI_USR);
}

// Where a shift register's bit goes in a frame: the highest must leave first, so the bytes are swapped.
#define FRAME_BIT(bit) (1u << ((bit) ^ 24))

#define COUNTER_REG(unit) (PCNT_U0_CNT_REG + 4 * (unit))

#endif
