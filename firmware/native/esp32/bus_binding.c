// Opens the SPI bus of the SD card and the display.
#include "xsmc.h"
#include "xsHost.h"

#include "arguments.h"
#include "bus.h"

// The clock, data out and data in, and then the chip select of every part.
void xs_bus_open(xsMachine *the) {
  spi_bus_config_t bus = {
      .sclk_io_num = INTEGER(0),
      .mosi_io_num = INTEGER(1),
      .miso_io_num = INTEGER(2),
      .quadwp_io_num = -1,
      .quadhd_io_num = -1,
  };
  for (int index = 3; index < xsmcArgc; index++) check(the, bus_deselect(INTEGER(index)));
  check(the, spi_bus_initialize(BUS_HOST, &bus, SPI_DMA_CH_AUTO));
  // An empty slot must read as silence. A pin without a pull-up refuses, and then it is the board's job.
  if (bus.miso_io_num >= 0) gpio_pullup_en(bus.miso_io_num);
}
