// The keys under `wiring` in the machine file.
import { CHIP_NAMES } from "./chips.ts";
import { choice, flag, group, integer, list, number, or, pin, required, section, table } from "./declare.ts";
import { SERIAL_FORMATS } from "./machine.ts";
import { DISPLAY_MHZ } from "./wiring.ts";

const motor = group("A motor. X2 is the second motor of X.", {
  step: required(pin("output", "The step pulse.")),
  direction: required(pin("output", "Active while the motor goes in the minus direction.")),
  reverse: or(false, flag("Turn the motor the other way, without naming its direction pin again.")),
  disable: pin("output", "Active to switch this driver off."),
  limit: pin("input", "The home switch, or switches at both ends on one pin."),
  limitMin: pin("input", "A switch at the low end."),
  limitMax: pin("input", "A switch at the high end."),
  tmc2209: group("A TMC2209 driver that is set up over `tmcUart`.", {
    address: required(integer("", 0, 3, "The address that its MS1 and MS2 pins give it.")),
    select: pin("output", "Active to connect this driver, where several share an address."),
    runAmps: or(0.5, number("A", 0.05, 2, "The RMS current while the motor turns.")),
    holdAmps: number("A", 0, 2, "The RMS current at standstill. Absent: runAmps."),
    microsteps: or(16, choice([1, 2, 4, 8, 16, 32, 64, 128, 256], "Step pulses for a full step.")),
  }),
});

const quadrature = {
  a: required(pin("input", "Channel A. Swap the channels if it counts the wrong way.")),
  b: required(pin("input", "Channel B.")),
};
const uart = { tx: required(pin("signal", "Data out.")), rx: required(pin("input", "Data in.")) };
const chipSelect = required(pin("signal", "Chip select, which the bus drives low."));

export const wiringKeys = group("Which pin carries what. A board needs it; the virtual mill does not.", {
  chip: required(choice(CHIP_NAMES, "The processor.")),
  flashMb: or(4, choice([4, 8, 16], "The module's flash, in megabytes.")),
  i2s: group("The I2S lines that feed the shift registers.", {
    bck: required(pin("signal", "The shift clock.")),
    ws: required(pin("signal", "The latch.")),
    data: required(pin("signal", "The serial data.")),
  }),
  motors: section("One entry for each motor of each fitted axis.", {
    ...{ X: motor, Y: motor, Z: motor, A: motor, B: motor, C: motor },
    ...{ X2: motor, Y2: motor, Z2: motor, A2: motor, B2: motor, C2: motor },
  }),
  disable: pin("output", "Active to switch every driver off."),
  tmcUart: group("The UART to TMC2209 drivers.", {
    ...uart,
    baud: or(115_200, integer("", 9600, 500_000, "Bits a second.")),
    senseOhms: or(0.11, number("Ω", 0.05, 1, "The drivers' sense resistors.")),
  }),
  probe: pin("input", "Active while the probe touches."),
  toolSetter: pin("input", "Active while a tool presses the tool setter."),
  emergencyStop: pin("input", "Active while the emergency stop is pressed. It does not replace a wired circuit."),
  start: pin("input", "The cycle start button."),
  hold: pin("input", "The feed hold button."),
  door: pin("input", "Active while the door is open."),
  lock: pin("input", "Active while the panel's key switch is locked."),
  debounceMs: or(10, integer("ms", 0, 250, "How long a button or a numbered input must be steady to count.")),
  spindle: section("The spindle's signals.", {
    pwm: pin("signal", "The speed signal."),
    pwmHz: or(5000, integer("Hz", 10, 100_000, "The speed signal's frequency.")),
    on: pin("output", "Active while the spindle turns either way."),
    forward: pin("output", "Active while it turns clockwise."),
    reverse: pin("output", "Active while it turns anticlockwise."),
  }),
  flood: pin("output", "Flood coolant."),
  mist: pin("output", "Mist coolant."),
  inputs: or({}, table(pin("input", "An input."), "Inputs that a program can wait for, by number.", [0, 99])),
  outputs: or({}, table(pin("output", "An output."), "Outputs that a program can switch, by number.", [0, 99])),
  handwheel: group("A quadrature handwheel.", quadrature),
  encoder: group("The spindle's quadrature encoder.", quadrature),
  rs232: group("The RS-232 transceiver. `serial` sets up the line.", {
    ...uart,
    rts: pin("signal", "Request to send."),
    cts: pin("input", "Clear to send."),
  }),
  rs485: group("The RS-485 transceiver, to a spindle drive.", {
    ...uart,
    direction: pin("signal", "Active while sending. Absent: the transceiver turns round by itself."),
    baud: or(9600, integer("", 1200, 115_200, "Bits a second.")),
    format: or("8N1", choice(SERIAL_FORMATS, "Data bits, parity and stop bits.")),
  }),
  spi: group("The SPI bus, which the SD card and the display share.", {
    sck: required(pin("signal", "The clock.")),
    mosi: required(pin("signal", "Data out.")),
    miso: pin("input", "Data in, which a card needs."),
  }),
  card: group("The SD card.", { cs: chipSelect, detect: pin("input", "Active while a card is in.") }),
  display: group("The pendant's display, of 320 by 240 pixels. Absent: there is no pendant.", {
    cs: chipSelect,
    dc: required(pin("signal", "Data or command.")),
    reset: pin("output", "Active to reset it."),
    backlight: pin("output", "Active to light it."),
    controller: or("ili9341", choice(["ili9341", "st7789"], "The chip on the display.")),
    rotation: or(0, choice([0, 180], "180 for a display that is mounted the other way up.")),
    invertColours: or(false, flag("Set it if black shows as white, as on most IPS displays.")),
    swapRedBlue: or(false, flag("Set it if red shows as blue.")),
    clockMhz: or(
      DISPLAY_MHZ,
      choice([10, 20, 40], "The SPI clock. Lower it if the picture is spoilt; drawing is then slower."),
    ),
  }),
  keypad: group("The pendant's key matrix: 16 rows by 3 columns for four keypads, or 8 by 6.", {
    rows: required(list(16, pin("output", "Active to choose the row."), "The rows, driven one at a time.")),
    columns: required(
      list(8, pin("input", "Active while the chosen row's key is down."), "The columns, read for each row."),
    ),
  }),
});
