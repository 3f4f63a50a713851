// What a dialect's settings do to the operator's controls: lock-outs, a limit on rapids, and what a reset clears.
import type { Cnc } from "../machining/cnc.ts";
import type { PanelSwitch } from "../machining/toolpath.ts";
import { KIND_FEED, KIND_RAPID } from "../motion/engine.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import type { Rig, Switches } from "./rig.ts";

const OFFSET_COMMANDS = ["touchWork", "setWork", "touchTool", "setTool", "measureTool", "clearTable", "setLife"];
const SWITCH_NAMES = {
  singleBlock: "Single block",
  optionalStop: "Optional stop",
  blockSkip: "Block skip",
  dryRun: "Dry run",
};

export function refuseLockedCommand(cnc: Cnc, command: Command): void {
  if (command.do === "switch") refuseLockedSwitches(cnc, command);
  const variables = command.do === "setVariable" || (command.do === "clearTable" && command.table === "variables");
  const offsets = OFFSET_COMMANDS.includes(command.do) || (command.do === "loadTool" && command.measure);
  const what = variables ? "variables" : "offsets";
  const lock = (variables || offsets) && cnc.dialect.panelRules?.(cnc).locks[what];
  if (lock) throw new Refusal(`The ${what} are locked by ${lock}. Turn that off first.`);
}

/** Also before a job: a switch that was on when its lock came must not go off unseen, least of all dry run. */
export function refuseLockedSwitches(cnc: Cnc, switches: Partial<Switches>): void {
  const locks = cnc.dialect.panelRules?.(cnc).locks ?? {};
  for (const name of Object.keys(SWITCH_NAMES) as PanelSwitch[])
    if (switches[name] === true && locks[name])
      throw new Refusal(`${SWITCH_NAMES[name]} is locked out by ${locks[name]}. Turn off the switch or the setting.`);
}

export function limitRapids({ axes: { overrides } }: Rig, cnc: Cnc): void {
  overrides[KIND_RAPID] = Math.min(overrides[KIND_RAPID], cnc.dialect.panelRules?.(cnc).mostRapid ?? 1);
}

export function clearOverrides(rig: Rig, cnc: Cnc): void {
  const { axes, accessories } = rig;
  axes.overrides[KIND_FEED] = axes.overrides[KIND_RAPID] = 1;
  limitRapids(rig, cnc);
  if (accessories.override !== 1) accessories.setOverride(1);
}

/** Call at rest, after the operator's abort or reset. An alarm alone lets go of nothing. */
export function resetPanel(rig: Rig, cnc: Cnc): void {
  const reset = cnc.dialect.operatorReset?.(cnc);
  if (reset?.clearsOverrides) clearOverrides(rig, cnc);
  for (const output of reset?.outputsOff ?? []) rig.accessories.releaseOutput(output);
}
