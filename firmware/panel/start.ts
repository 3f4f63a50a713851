// Starts the front panel, if the machine has one.
import type { Controller } from "../control/controller.ts";
import type { Links } from "../link/links.ts";
import { PanelLoop } from "./loop.ts";
import { PAGES } from "./pages.ts";
import { Panel } from "./panel.ts";

export function startPanel(controller: Controller, links: Links): PanelLoop | undefined {
  const { board, hardware } = controller.rig;
  const { pendant } = hardware;
  if (!pendant) return undefined;
  const panel = new Panel(controller, links, pendant.display);
  panel.goTo(PAGES.RUN);
  return new PanelLoop(board, panel, pendant);
}
