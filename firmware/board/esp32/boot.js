// Starts the firmware on an ESP32. It is the one module that is not preloaded, since importing `flash` mounts it.
import Digital from "embedded:io/digital";
import PWM from "embedded:io/pwm";
import flash from "embedded:storage/files";
import esp32Board from "embedded:xsmill/board";
import main from "embedded:xsmill/firmware";
import ILI9341 from "embedded:xsmill/ili9341";
import { card, display, growChord, keys, openBus, port, pulse, scanWords, Timer, uart } from "embedded:xsmill/native";

main(
  esp32Board({
    Digital,
    PWM,
    ILI9341,
    Timer,
    flash,
    pulse,
    scanWords,
    growChord,
    port,
    uart,
    openBus,
    card,
    display,
    keys,
  }),
);
