// Answers a program's questions from the real machine, once the tool has stopped.
import type { Cnc } from "../machining/cnc.ts";
import type { Answer, PanelSwitch, PanelTimer, Question } from "../machining/toolpath.ts";
import { PROBE } from "../motion/engine.ts";
import { ProgramError } from "../program/error.ts";
import type { Procedure } from "./alarm.ts";
import { clearOverrides } from "./panel-rules.ts";
import { checkTravel, probe } from "./probing.ts";
import type { Rig } from "./rig.ts";
import { tap } from "./tapping.ts";

const Z = 2;

/** Under the Z lock, the program goes on believing its own Z. */
export function* answer(rig: Rig, question: Question, cnc: Cnc): Procedure<Answer> {
  const { axes, switches } = rig;
  const reply = yield* ask(rig, question, cnc);
  const position = question.type === "probe" || question.type === "tap" ? axes.restartProgram() : axes.position();
  if (switches.lockZ) position[Z] = question.type === "probe" ? question.to[Z] : cnc.position[Z];
  return { ...reply, position };
}

function* ask(rig: Rig, question: Question, cnc: Cnc): Procedure<Omit<Answer, "position">> {
  const { axes, switches, machine, hardware } = rig;
  const locked = (to: Float64Array): Float64Array => axes.changed({ ...to, ...(switches.lockZ && { [Z]: undefined }) });
  switch (question.type) {
    case "probe":
      return yield* probe(rig, locked(question.to), question.feed / 60, question.sensor, question.contact);
    case "tap":
      if (switches.lockMST || switches.lockZ || switches.dryRun) {
        // With nothing to gear to, only show the stroke.
        const from = axes.position();
        const speed = switches.dryRun ? machine.dryRunMmPerSecond : (question.mmPerRev * question.rpm) / 60;
        checkTravel(rig, locked(question.to));
        yield* axes.feed(locked(question.to), speed);
        yield* axes.feed(from, speed);
      } else if (machine.spindle.encoderCounts) yield* tap(rig, question);
      else
        throw new ProgramError("rigid tapping needs a spindle encoder. Set spindle.encoderCounts in the machine file.");
      return { value: 0 };
    case "input": {
      const { input } = question;
      const read = (): boolean | undefined =>
        input === "probe" ? (axes.engine.inputs & PROBE) !== 0 : hardware.input(`input${input}`);
      if (read() === undefined)
        throw new ProgramError(`input ${question.input} is not fitted. Give it a pin in the machine file.`);
      yield* rig.wait(question.seconds, () => read() === question.on);
      return { value: Number(read()) };
    }
    case "prompt":
      return {
        value: yield* rig.ask({ reason: "input", text: question.text, wants: question.wants, serial: question.serial }),
      };
    case "changer":
    case "equipment":
      return { value: Number(!switches.lockMST && !switches.lockZ) };
    case "clearOverrides":
      clearOverrides(rig, cnc);
      return { value: 0 };
    case "spindle":
      yield* rig.accessories.settle();
      return { value: 0 };
    case "panel":
      return { value: readPanel(rig, question) };
    case "changed":
    case "position":
      return { value: 0 };
  }
}

function readPanel({ switches, timers }: Rig, { item, set }: Extract<Question, { type: "panel" }>): number {
  if (!(item in switches)) return timers(item as PanelTimer);
  const name = item as PanelSwitch;
  return Number((switches[name] = set ?? switches[name]));
}
