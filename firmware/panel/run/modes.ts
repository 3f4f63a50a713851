// The modal state in the dialect's own words.
import type { Panel } from "../panel.ts";

const WORK_CODE = /^(G5[4-9](\.\d)?|G1[12]\d|G154 ?P\d+|E\d+)$/;

/** Such as G54 or E1. */
export function workName({ controller }: Panel): string {
  return controller.job.interpreter.activeCodes().find((code) => WORK_CODE.test(code)) ?? "Work";
}
