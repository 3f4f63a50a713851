// Stands in for each ESP-IDF header that the tick includes. Registers, the cycle counter and the lock are in chip.ts.
// The addresses and bits are those of ESP-IDF 6.0's components/soc.
#pragma once
#include <stdint.h>

uint32_t chip_read(uint32_t address);
void chip_write(uint32_t address, uint32_t value);
void chip_compare(int comparator, uint32_t cycle);
void chip_lock(int taken);
uint32_t esp_cpu_get_cycle_count(void);
void esp_rom_delay_us(uint32_t us);
typedef int gpio_num_t;
int gpio_func_sel(gpio_num_t gpio, uint32_t function);

#define REG_READ chip_read
#define REG_WRITE chip_write
#define XTHAL_SET_CCOMPARE chip_compare
#define RTC_NOINIT_ATTR __attribute__((section("rtc")))

typedef int portMUX_TYPE;
#define portMUX_INITIALIZER_UNLOCKED 0
#define portENTER_CRITICAL(mux) ((void)(mux), chip_lock(1))
#define portEXIT_CRITICAL(mux) chip_lock(0)
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL

#if CONFIG_IDF_TARGET_ESP32S3
#define GPIO_BASE 0x60004000
#define GPIO_FUNC0_OUT_SEL_CFG_REG (GPIO_BASE + 0x554)
#define PCNT_U0_CNT_REG 0x60017030
#define SPI_CMD_REG(i) (0x60024000 + ((i) - 2) * 0x1000)
#define SPI_W0_REG(i) (SPI_CMD_REG(i) + 0x98)
#define SPI_USR (1u << 24)
#define SPI_UPDATE (1u << 23)
#define PIN_FUNC_GPIO 1
#else
#define GPIO_BASE 0x3ff44000
#define GPIO_FUNC0_OUT_SEL_CFG_REG (GPIO_BASE + 0x530)
#define PCNT_U0_CNT_REG 0x3ff57060
#define SPI_CMD_REG(i) (0x3ff62000 + (i) * 0x1000)
#define SPI_W0_REG(i) (SPI_CMD_REG(i) + 0x80)
#define SPI_USR (1u << 18)
#define PIN_FUNC_GPIO 2
#endif

#define GPIO_OUT_W1TS_REG (GPIO_BASE + 0x08)
#define GPIO_OUT_W1TC_REG (GPIO_BASE + 0x0c)
#define GPIO_OUT1_W1TS_REG (GPIO_BASE + 0x14)
#define GPIO_OUT1_W1TC_REG (GPIO_BASE + 0x18)
#define GPIO_ENABLE_W1TS_REG (GPIO_BASE + 0x24)
#define GPIO_ENABLE1_W1TS_REG (GPIO_BASE + 0x30)
#define GPIO_IN_REG (GPIO_BASE + 0x3c)
#define GPIO_IN1_REG (GPIO_BASE + 0x40)
#define GPIO_FUNC0_OUT_INV_SEL (1u << 9)
#define SIG_GPIO_OUT_IDX 256
