// Sets the TMC2209 drivers up, and keeps watch on them. One that loses motor power forgets its microsteps, and would
// then move by the wrong distance. So that acts as an emergency stop, which lasts until every driver is set up again.
import { AXIS_COUNT, AXIS_NAMES, type Machine } from "../../machine/machine.ts";
import type { Wiring } from "../../machine/wiring.ts";
import type { SerialPort } from "../board.ts";
import { portPin, type Sdk } from "./sdk.ts";
import { Tmc2209, type DriverBus } from "./tmc2209.ts";

const TRIES = 3;
/** Time for a reply at 9,600 baud. */
const STEP_MS = 40;
const RECOVER_MS = 1000;
/** The tick must pass a select line on. */
const SELECT_MS = 2;

function motorName({ axes }: Machine, motor: number): string {
  return motor < AXIS_COUNT ? AXIS_NAMES[motor] : `${AXIS_NAMES[axes.findIndex((a) => a?.secondMotor === motor)]}2`;
}

export function superviseDrivers({ port, Timer }: Sdk, machine: Machine, wiring: Wiring, uart: SerialPort): void {
  if (!wiring.tmcUart) return;
  const { baud, senseOhms } = wiring.tmcUart;
  const bus: DriverBus = { uart, baud, senseOhms, delay: (ms) => Timer.delay(ms) };
  const drivers = wiring.motors.flatMap((motor, index) =>
    motor?.tmc2209 ? [new Tmc2209(bus, motorName(machine, index), motor.tmc2209)] : [],
  );
  if (drivers.length === 0) return;

  function select({ settings }: Tmc2209, on: boolean): void {
    if (settings.select) port.write(portPin(settings.select), on);
  }

  /** Returns what went wrong, if anything did. */
  function configureAll(): string | undefined {
    for (const driver of drivers) {
      port.feedWatchdog();
      select(driver, true);
      Timer.delay(SELECT_MS);
      let fault = driver.configure();
      for (let tries = 1; fault && tries < TRIES; tries++) fault = driver.configure();
      select(driver, false);
      if (fault) return `Motor ${driver.motor}'s TMC2209, at address ${driver.settings.address}, ${fault}`;
    }
    return undefined;
  }

  /** Yields how long to wait, so that asking never holds script up. */
  function* watch(): Generator<number, never> {
    for (let turn = 0; ; turn = (turn + 1) % drivers.length) {
      const driver = drivers[turn];
      let kept: boolean | undefined;
      select(driver, true);
      yield STEP_MS;
      for (let tries = 0; kept === undefined && tries < TRIES; tries++) {
        driver.askStatus();
        yield STEP_MS;
        kept = driver.keptSettings();
      }
      select(driver, false);
      if (kept) continue;
      port.trip(true);
      do yield RECOVER_MS;
      while (configureAll());
      port.trip(false);
    }
  }

  const fault = configureAll();
  if (fault) throw new Error(`${fault}. Check the motors' power supply and wiring.tmcUart, then restart the board.`);
  const steps = watch();
  const step = (): void => void Timer.set(step, steps.next().value);
  step();
}
