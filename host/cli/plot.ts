// xsmill plot: draws a program's tool path as an SVG, or as a page in 3D.
import { writeFileSync } from "node:fs";
import { type Command, Option } from "commander";
import type { ToolPath } from "../../firmware/machining/toolpath.ts";
import { Travel } from "../../firmware/motion/travel.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { refuseToOverwrite, writing } from "../files/writing.ts";
import { Chain } from "../plot/chain.ts";
import { Drawing } from "../plot/drawing.ts";
import { toHtml } from "../plot/html.ts";
import { toSvg } from "../plot/svg.ts";
import { type ViewName, VIEWS } from "../plot/views.ts";
import { describeDiagnostic, harmless } from "./diagnostic.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";
import { addOfflineOptions, loadContext, type OfflineOptions, openJob } from "./offline.ts";

const STEPS_AT_A_TIME = 1000;
const MOST_STROKES_IN_3D = 2_000_000;

interface Options extends OfflineOptions {
  readonly output: string;
  readonly view?: ViewName;
}

export function addPlot(xsmill: Command): void {
  const command = xsmill
    .command("plot")
    .summary("draw a tool path as an SVG, or as a page in 3D")
    .description("Draw a program's tool path as an SVG, or as a page in 3D.")
    .argument("<file>", "the program, or - for standard input; its subprograms are looked for beside it")
    .requiredOption("-o, --output <file>", "the picture to write, ending in .svg or .html")
    .addOption(
      new Option("--view <view>", "where to look from (default: top in an SVG, iso in a page, or lathe)").choices(
        Object.keys(VIEWS),
      ),
    );
  addOfflineOptions(command)
    .addHelpText(
      "after",
      `
The picture shows the path of the tool's centre in machine coordinates, with rapids dashed
and a colour for each tool. From the top, deeper cuts are darker and a drilled hole is a
dot. The page needs no other file and no network, and a click on its path shows the line.
A refused program is drawn as far as it gets, and the exit status is 1.

Examples:
  xsmill plot bracket.nc -o bracket.svg --view iso
  xsmill plot bracket.nc -o bracket.html`,
    )
    .action(plot);
}

function plot(file: string, options: Options): void {
  const { output, view } = options;
  // Both keep a slip of the hand from overwriting a program.
  if (!/\.(svg|html?)$/i.test(output))
    throw new Failure(`${harmless(output)}: plot writes SVG or HTML. End the name in .svg or .html.`, WRONG_USAGE);
  refuseToOverwrite(output, [file]);

  const job = openJob(file, loadContext(options));
  const drawing = /\.svg$/i.test(output) ? new Drawing(startOf(job)) : new Chain(startOf(job), MOST_STROKES_IN_3D);
  const { error, onceAt } = draw(job, drawing);
  const notes = [
    error && `Incomplete: the program is refused at line ${error.line} of ${error.program}.`,
    onceAt && `The M99 at line ${onceAt} repeats the program without end, so it is drawn once.`,
    drawing.turned && "Moves of the rotary axes are not drawn.",
  ];
  const note = notes.filter(Boolean).join(" ");
  const { turning = false, diameterX = false } = job.dialect;
  const sheet = { title: job.name, diameterX, units: job.setup.units ?? job.machine.units, note };
  // The 3D viewer lays a lathe's Z across the page, so its front view is the lathe view.
  const picture =
    drawing instanceof Drawing
      ? toSvg(drawing, { ...sheet, view: VIEWS[view ?? (turning ? "lathe" : "top")] })
      : toHtml(drawing, job.programs, {
          ...sheet,
          turning: turning || view === "lathe",
          view: view === "lathe" ? "front" : (view ?? (turning ? "front" : "iso")),
        });
  writing(output, () => writeFileSync(output, picture));
  if (error)
    throw new Failure(
      `${describeDiagnostic(error, job.programs)}\n${harmless(output)} shows the path up to there.`,
      REFUSED,
    );
  if (note) console.error(note);
}

/** Returns the refusal that ended the drawing early, or the line of an endless M99, if there is one. */
function draw(job: Job, drawing: ToolPath & { readonly at: Float64Array }): { error?: ProgramError; onceAt?: number } {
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
    return { onceAt: run.onceAt };
  } catch (error) {
    if (error instanceof ProgramError) return { error };
    throw error;
  } finally {
    run.interpreter.abort();
  }
}
