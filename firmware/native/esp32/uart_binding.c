// Serial ports that never wait: the UARTs, and the S3's USB port. The SDK's class has no parity, RTS/CTS or RS-485.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "driver/uart.h"
#include "hal/uart_ll.h"
#if SOC_USB_SERIAL_JTAG_SUPPORTED
#include "driver/usb_serial_jtag.h"
#endif

#include "arguments.h"

// Stands where a UART's number would.
#define USB_PORT (-1)
#define USB_PACKET_BYTES 64
#define RECEIVE_BYTES 2048
// Of the 128 that the hardware holds. The rest is room for what a sender still sends after RTS has dropped.
#define RTS_THRESHOLD_BYTES 96
#define INTERRUPT_THRESHOLD_BYTES 64
// The driver posts an event for each batch of bytes too, so there is room for twice a full buffer's worth.
#define EVENTS (2 * RECEIVE_BYTES / INTERRUPT_THRESHOLD_BYTES)

static QueueHandle_t events[UART_NUM_MAX];

static int option(xsMachine *the, xsIdentifier name) {
  xsSlot value;
  xsmcGet(value, xsArg(1), name);
  return xsmcToInteger(value);
}

static uint32_t inverted_signals(int lines) {
  return (lines & 1 ? UART_SIGNAL_TXD_INV : 0) | (lines & 2 ? UART_SIGNAL_RXD_INV : 0) |
         (lines & 4 ? UART_SIGNAL_RTS_INV : 0) | (lines & 8 ? UART_SIGNAL_CTS_INV : 0);
}

static uart_config_t format_of(xsMachine *the) {
  int parity = option(the, xsID_parity);
  return (uart_config_t){
      .baud_rate = option(the, xsID_baud),
      .data_bits = UART_DATA_5_BITS + option(the, xsID_dataBits) - 5,
      .parity = parity == 0 ? UART_PARITY_DISABLE : parity == 1 ? UART_PARITY_ODD : UART_PARITY_EVEN,
      .stop_bits = option(the, xsID_stopBits) == 2 ? UART_STOP_BITS_2 : UART_STOP_BITS_1,
      .rx_flow_ctrl_thresh = RTS_THRESHOLD_BYTES,
      .source_clk = UART_SCLK_DEFAULT,
  };
}

// The options are UartOptions of firmware/board/esp32/sdk.ts.
void xs_uart_open(xsMachine *the) {
  uart_port_t uart = INTEGER(0);
  int rts = option(the, xsID_rts), cts = option(the, xsID_cts), direction = option(the, xsID_direction);
  uart_config_t config = format_of(the);
  config.flow_ctrl = (rts < 0 ? 0 : UART_HW_FLOWCTRL_RTS) | (cts < 0 ? 0 : UART_HW_FLOWCTRL_CTS);
  // With no buffer for sending, an XOFF from the other end finds at most 128 bytes on their way.
  check(the, uart_driver_install(uart, RECEIVE_BYTES, 0, EVENTS, &events[uart], ESP_INTR_FLAG_IRAM));
  // The driver handles framing errors, but leaves their interrupt off.
  check(the, uart_enable_intr_mask(uart, UART_INTR_FRAM_ERR));
  check(the, uart_param_config(uart, &config));
  check(the, uart_set_rx_full_threshold(uart, INTERRUPT_THRESHOLD_BYTES));
  check(the, uart_set_line_inverse(uart, inverted_signals(option(the, xsID_inverted))));
  // The mode sets the direction line to "receive" before it reaches its pin.
  if (direction >= 0) check(the, uart_set_mode(uart, UART_MODE_RS485_HALF_DUPLEX));
  check(the, uart_set_pin(uart, option(the, xsID_tx), option(the, xsID_rx), direction < 0 ? rts : direction, cts));
}

// Not uart_param_config, which empties the receiver.
void xs_uart_configure(xsMachine *the) {
  uart_port_t uart = INTEGER(0);
  uart_config_t format = format_of(the);
  int quiet = uart_wait_tx_done(uart, 0) == ESP_OK;
  if (quiet) {
    check(the, uart_set_baudrate(uart, format.baud_rate));
    check(the, uart_set_word_length(uart, format.data_bits));
    check(the, uart_set_parity(uart, format.parity));
    check(the, uart_set_stop_bits(uart, format.stop_bits));
  }
  xsmcSetBoolean(xsResult, quiet);
}

// A full queue may have lost an error, so it counts as one. UART_BUFFER_FULL loses nothing: the driver keeps those bytes.
void xs_uart_faulted(xsMachine *the) {
  QueueHandle_t queue = events[INTEGER(0)];
  int faulted = uxQueueSpacesAvailable(queue) == 0;
  uart_event_t event;
  while (xQueueReceive(queue, &event, 0))
    faulted |= event.type == UART_PARITY_ERR || event.type == UART_FRAME_ERR || event.type == UART_FIFO_OVF;
  xsmcSetBoolean(xsResult, faulted);
}

void xs_usb_open(xsMachine *the) {
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  usb_serial_jtag_driver_config_t config = {.tx_buffer_size = 1024, .rx_buffer_size = RECEIVE_BYTES};
  check(the, usb_serial_jtag_driver_install(&config));
  xsmcSetTrue(xsResult);
#else
  xsmcSetFalse(xsResult);
#endif
}

static int receive(int port, void *into, uint32_t size) {
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  if (port == USB_PORT) return usb_serial_jtag_read_bytes(into, size, 0);
#endif
  return uart_read_bytes(port, into, size, 0);
}

static int send_some(int port, const char *bytes, uint32_t size) {
#if SOC_USB_SERIAL_JTAG_SUPPORTED
  if (port == USB_PORT) {
    // This driver takes all of a write or none.
    uint32_t sent = 0, piece;
    while ((piece = size - sent < USB_PACKET_BYTES ? size - sent : USB_PACKET_BYTES) &&
           usb_serial_jtag_write_bytes(bytes + sent, piece, 0) > 0)
      sent += piece;
    return (int)sent;
  }
#endif
  return uart_tx_chars(port, bytes, size);
}

void xs_uart_read(xsMachine *the) {
  int port = INTEGER(0);
  void *into;
  xsUnsignedValue size;
  xsmcGetBufferWritable(xsArg(1), &into, &size);
  int count = size ? receive(port, into, size) : 0;
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}

void xs_uart_write(xsMachine *the) {
  int port = INTEGER(0);
  void *bytes;
  xsUnsignedValue size;
  xsmcGetBufferReadable(xsArg(1), &bytes, &size);
  int count = send_some(port, bytes, size);
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}
