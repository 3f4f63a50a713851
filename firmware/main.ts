// Wires the firmware to a board. With a bad or missing machine file only the service port starts, and says why.
import type { Board } from "./board/board.ts";
import { startController } from "./control/start.ts";
import { Links } from "./link/links.ts";
import { startPanel } from "./panel/start.ts";

export default function main(board: Board): void {
  const { controller, problems } = startController(board);
  const links = new Links(board, controller, problems);
  if (!controller) return;
  const panel = startPanel(controller, links);
  controller.listener = (notice) => {
    links.notice(notice);
    panel?.notice(notice);
  };
}
