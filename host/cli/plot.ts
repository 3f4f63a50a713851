// xsmill plot: draws a program's tool path as an SVG.
import { writeFileSync } from "node:fs";
import { type Command, Option } from "commander";
import { Travel } from "../../firmware/motion/travel.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { refuseToOverwrite, writing } from "../files/writing.ts";
import { Drawing } from "../plot/drawing.ts";
import { toSvg } from "../plot/svg.ts";
import { type ViewName, VIEWS } from "../plot/views.ts";
import { describeDiagnostic, harmless } from "./diagnostic.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";
import { addOfflineOptions, loadContext, type OfflineOptions, openJob } from "./offline.ts";

const STEPS_AT_A_TIME = 1000;

interface Options extends OfflineOptions {
  readonly output: string;
  readonly view?: ViewName;
}

export function addPlot(xsmill: Command): void {
  const command = xsmill
    .command("plot")
    .summary("draw a tool path as an SVG")
    .description("Draw a program's tool path as an SVG.")
    .argument("<file>", "the program; its subprograms are looked for beside it")
    .requiredOption("-o, --output <file>", "the picture to write, ending in .svg")
    .addOption(new Option("--view <view>", "where to look from (default: top, or lathe)").choices(Object.keys(VIEWS)));
  addOfflineOptions(command)
    .addHelpText(
      "after",
      `
The picture shows the path of the tool's centre in machine coordinates, with rapids dashed
and a colour for each tool. From the top, deeper cuts are darker and a drilled hole is a
dot. A refused program is drawn as far as it gets, and the exit status is 1.

Example:
  xsmill plot bracket.nc -o bracket.svg --view iso`,
    )
    .action(plot);
}

function plot(file: string, options: Options): void {
  const { output } = options;
  // Both keep a slip of the hand from overwriting a program.
  if (!/\.svg$/i.test(output))
    throw new Failure(`${harmless(output)}: plot writes SVG. End the name in .svg.`, WRONG_USAGE);
  refuseToOverwrite(output, [file]);

  const job = openJob(file, loadContext(options));
  const drawing = new Drawing(startOf(job));
  const error = draw(job, drawing);
  const notes = [
    error && `Incomplete: the program is refused at line ${error.line} of ${error.program}.`,
    drawing.turned && "Moves of the rotary axes are not drawn.",
  ];
  const note = notes.filter(Boolean).join(" ");
  const svg = toSvg(drawing, {
    title: job.name,
    view: VIEWS[options.view ?? (job.dialect.turning ? "lathe" : "top")],
    diameterX: job.dialect.diameterX,
    units: job.setup.units ?? job.machine.units,
    note,
  });
  writing(output, () => writeFileSync(output, svg));
  if (error)
    throw new Failure(
      `${describeDiagnostic(error, job.programs)}\n${harmless(output)} shows the path up to there.`,
      REFUSED,
    );
  if (note) console.error(note);
}

/** Returns the refusal that ended the drawing early, if one did. */
function draw(job: Job, drawing: Drawing): ProgramError | undefined {
  const travel = new Travel(job.machine);
  const run = new OfflineRun(job, {
    move(move) {
      travel.check(drawing.at, move);
      drawing.move(move);
    },
    act: (action) => drawing.act(action),
  });
  try {
    while (run.run(STEPS_AT_A_TIME));
    return undefined;
  } catch (error) {
    if (error instanceof ProgramError) return error;
    throw error;
  } finally {
    run.interpreter.abort();
  }
}
