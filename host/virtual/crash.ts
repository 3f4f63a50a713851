// How the firmware's death reaches the host.

/** By the time this is thrown, the step pulses have stopped and every output is off. */
export class FirmwareCrash extends Error {
  constructor(
    readonly reason: "exception" | "memory" | "stack" | "watchdog",
    detail = "",
    options?: ErrorOptions,
  ) {
    const causes = {
      exception: `an exception was not caught: ${detail}`,
      memory: "it ran out of memory (the chip has room for 128 KB of live data)",
      stack: "its stack overflowed (calls are nested too deeply for the chip)",
      watchdog: "it was stuck for 3 s, and the watchdog acted",
    };
    super(`The firmware stopped, with motors and outputs off: ${causes[reason]}`, options);
  }
}
