// Wires the firmware to a board. With a bad or missing machine file only the service port starts, and says why.
import type { Board } from "./board/board.ts";
import { startController } from "./control/start.ts";
import { Service } from "./link/service.ts";

export default function main(board: Board): void {
  const { controller, problems } = startController(board);
  new Service(board, controller, problems);
}
