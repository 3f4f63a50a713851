// The modal state where the tool is, in the dialect's own words.
import { codeOfWork } from "../../machining/layout.ts";
import type { Panel } from "../panel.ts";

/** Codes that say what is usual, the least telling first. */
const QUIET = ["G50.1", "G50", "G67", "G69", "G113", "M47", "M48", "M96", "G8", "G64", "G97", "G94", "M9", "M5", "G98"];

/** Such as G54 or E1. */
export function workName({ controller, cnc }: Panel): string {
  return codeOfWork(cnc, controller.job.work);
}

/** Where they do not all fit, the quiet ones go. */
export function modalCodes({ controller }: Panel, columns: number): string {
  let codes = `${controller.job.modes} `;
  for (let i = 0; i < QUIET.length && codes.length > columns + 1; i++) codes = codes.replace(` ${QUIET[i]} `, " ");
  return codes.slice(0, -1);
}
