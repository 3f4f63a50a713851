// From the stored machine file to a controller, or to the reasons why there is none.
import type { Board } from "../board/board.ts";
import { findDialect } from "../dialects/registry.ts";
import { describeProblem } from "../machine/problem.ts";
import { readBoardMachine, readMachine } from "../machine/read.ts";
import { readMachineFile } from "../storage/machine-file.ts";
import { Controller } from "./controller.ts";

const MOST_PROBLEMS = 8;

export function startController(board: Board): { controller?: Controller; problems: string[] } {
  try {
    const text = readMachineFile(board.files);
    if (text === undefined) return { problems: ["There is no machine file. Send one with xsmill flash --machine."] };
    const data: unknown = JSON.parse(text);
    const { machine, errors } = board.chip ? readBoardMachine(data, board.chip) : readMachine(data);
    if (!machine) return { problems: errors.slice(0, MOST_PROBLEMS).map(describeProblem) };
    const dialect = findDialect(machine.dialect);
    if (!dialect) return { problems: [`This firmware cannot read the ${machine.dialect} dialect. Choose another.`] };
    return { controller: new Controller(board, board.open(machine), machine, dialect), problems: [] };
  } catch (error) {
    board.shutDown();
    const cause = (error as Error).message;
    return {
      problems: [error instanceof SyntaxError ? `The machine file is not JSON (${cause}). Send it again.` : cause],
    };
  }
}
