// Draws through the SDK's ILI9341 driver, as Poco does, and stands in for the pin and SPI modules beneath that driver.
// The SDK's own fix their pins at build time, cannot share the bus with ESP-IDF's card driver, and send from a task
// that may run on the tick's core.
#include "xsmc.h"
#include "xsHost.h"

#include "commodettoPixelsOut.h"
#include "modGPIO.h"
#include "modSPI.h"

#include "arguments.h"
#include "bus.h"
#include "raster.h"

_Static_assert(kCommodettoBitmapFormat == kCommodettoBitmapRGB565BE, "the driver must send pixels as they are");

static spi_device_handle_t device;
static int data_pin;
static bool data_inverted;
// The driver's record, which begins with its table of functions.
static PixelsOutDispatch *driver;

// The manifest gives the driver one pin, which chooses data or command.
void modGPIOWrite(modGPIOConfiguration config, uint8_t value) {
  (void)config;
  gpio_set_level(data_pin, (value != 0) != data_inverted);
}

// A failure spoils the picture and nothing else, so it does not stop the machine. Chip select rises after each transfer.
void modSPITx(modSPIConfiguration config, uint8_t *data, uint16_t count) {
  (void)config;
  spi_device_polling_transmit(device, &(spi_transaction_t){.length = 8 * count, .tx_buffer = data});
}

// The driver sends its commands this way, and never looks at what comes back. DMA takes whole words from RAM.
void modSPITxRx(modSPIConfiguration config, uint8_t *data, uint16_t count) {
  uint32_t word;
  modSPITx(config, count <= sizeof word ? memcpy(&word, data, count) : data, count);
}

// xs_display_open has done what these would.
int modGPIOInit(modGPIOConfiguration config, const char *port, uint8_t pin, uint32_t mode) {
  return (void)config, (void)port, (void)pin, (void)mode, 0;
}
void modGPIOUninit(modGPIOConfiguration config) { (void)config; }
void modSPIInit(modSPIConfiguration config) { (void)config; }
void modSPIUninit(modSPIConfiguration config) { (void)config; }
void modSPIActivateConfiguration(modSPIConfiguration config) { (void)config; }

void xs_display_open(xsMachine *the) {
  spi_device_interface_config_t settings = {
      .spics_io_num = INTEGER(0),
      .clock_speed_hz = INTEGER(3),
      .flags = SPI_DEVICE_HALFDUPLEX | SPI_DEVICE_NO_DUMMY,
      .queue_size = 1,
  };
  data_pin = INTEGER(1);
  data_inverted = BOOLEAN(2);
  check(the, gpio_config(&(gpio_config_t){.pin_bit_mask = 1ULL << data_pin, .mode = GPIO_MODE_OUTPUT}));
  check(the, spi_bus_add_device(BUS_HOST, &settings, &device));
}

void xs_display_adopt(xsMachine *the) {
  static xsSlot kept;
  driver = xsmcGetHostData(xsArg(0));
  kept = xsArg(0);
  xsRemember(kept);
}

void raster_window(int x, int y, int width, int height) { (*driver)->doBegin(driver, x, y, width, height); }

void raster_send(uint16_t *pixels, int count) { (*driver)->doSend((PocoPixel *)pixels, 2 * count, driver); }

// Holding the bus spares each transfer the taking of it. Nothing between these two may throw.
static void begin(xsMachine *the) { check(the, spi_device_acquire_bus(device, portMAX_DELAY)); }

static void end(void) {
  (*driver)->doEnd(driver);
  spi_device_release_bus(device);
}

void xs_display_fill(xsMachine *the) {
  int x = INTEGER(0), y = INTEGER(1), width = INTEGER(2), height = INTEGER(3), colour = INTEGER(4);
  begin(the);
  raster_fill(x, y, width, height, colour);
  end();
}

void xs_display_text(xsMachine *the) {
  int x = INTEGER(0), y = INTEGER(1), font = INTEGER(3), ink = INTEGER(4), paper = INTEGER(5);
  if (font < 0 || font >= FONTS) xsRangeError("there is no font %d", font);
  // Last, since any other call into XS may move the string.
  const char *text = xsmcToString(xsArg(2));
  begin(the);
  raster_text(x, y, text, font, ink, paper);
  end();
}

void xs_display_line(xsMachine *the) {
  int x0 = INTEGER(0), y0 = INTEGER(1), x1 = INTEGER(2), y1 = INTEGER(3), colour = INTEGER(4);
  begin(the);
  raster_line(x0, y0, x1, y1, colour);
  end();
}
