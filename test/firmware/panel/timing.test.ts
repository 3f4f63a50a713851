// The panel on XS, with the processor and the display's bus charged to the virtual clock.
import { expect, test } from "vitest";
import { chords, MACHINE } from "../../../bench/programs.ts";
import { KEYS, SHIFTED_KEYS } from "../../../firmware/board/pendant.ts";
import { pathSpeeds, record } from "../../support/judge.ts";
import { TestPendant } from "../../support/pendant.ts";

const ANSWER_MS = 100;
const PAGE_KEYS = ["JOG", "PROG", "OFFSET", "MDI", "HELP", "RUN"];
/** These open a screen or change the view, and do nothing to the job. */
const HARMLESS = /^(POSITION|OPTIONS|CHECK|PLOT|VIEW|EDIT|TOOLS|WORK|GUIDES|MESSAGES|HISTORY|KEYS|MORE)$/;

/**
 * Presses a key, and returns the time until its answer is drawn: until the display, having begun to change its words,
 * has been left alone for 15 ms. Figures do not count as words, since a job changes them all the time.
 */
function answerMs(m, key) {
  if (!KEYS.includes(key)) m.press("SHIFT");
  const words = () => (m.pendant.lines().join("") + m.marked).replace(/[-\d.\s]/g, "");
  const number = KEYS.includes(key) ? KEYS.indexOf(key) : SHIFTED_KEYS.indexOf(key);
  const startMs = m.mill.nowMs;
  let [shown, drawnMs, sent] = [words(), startMs, m.pendant.pixelsSent];
  m.pendant.down(number);
  m.pendant.up(number);
  while (m.mill.nowMs < (drawnMs > startMs ? m.pendant.changedMs + 15 : startMs + 250)) {
    m.mill.advance(1);
    if (sent === (sent = m.pendant.pixelsSent)) continue;
    if (shown !== (shown = words())) drawnMs = m.pendant.changedMs;
  }
  m.mill.advance(200);
  return Math.round(drawnMs - startMs);
}

/** Opens every page, every item of the menu, and what their harmless soft keys lead to. */
function tour(m) {
  const answers = new Map();
  const press = (key) => {
    const ms = answerMs(m, key);
    const title = m.pendant.lines()[0].replace(/^\S+ /, "");
    answers.set(title, Math.max(ms, answers.get(title) ?? 0));
  };
  const explore = (reopen) => {
    press("PGDN");
    for (const [index, label] of m.softLabels.entries()) {
      if (!HARMLESS.test(label)) continue;
      press(`F${index + 1}`);
      reopen();
    }
  };
  for (const key of PAGE_KEYS) {
    press(key);
    explore(() => m.press("MENU", key));
  }
  for (let item = 0, last; ; item++) {
    const reach = () => m.press("MENU", ...Array(item).fill("DOWN"));
    if (reach().marked === last) return answers;
    last = m.marked;
    press("ENTER");
    explore(() => reach().press("ENTER"));
  }
}

function inJob(feed, ms) {
  const programs = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`O${i + 1}`, `O${i + 1} (PART)\nM30\n`]));
  const m = new TestPendant(
    { ...MACHINE, dialect: "haas" },
    { xs: true, programs: { ...programs, "a.nc": chords(60_000) } },
  );
  m.send("select", { program: "a.nc" });
  m.send("override", { feed });
  m.button("start").mill.advance(ms);
  return m;
}

// At twice the feed the processor cannot read fast enough, so it has no time to spare.
// A key's wait depends on where it falls among the job's turns, so the tour sets out at several moments.
test.each([1, 2].flatMap((feed) => [1500, 1550, 1637, 2055].map((ms) => [feed, ms])))(
  "paging through every screen in a job of short segments at %i times the feed, from %i ms, causes no underrun, and keys answer in time",
  (feed, ms) => {
    const m = inJob(feed, ms);
    const answers = tour(m);
    if (process.env.XSMILL_SHOTS) console.log(answers, m.status().seconds, m.status().blocks);
    expect(m.status()).toMatchObject({ state: "running", underruns: 0 });
    expect(answers.size).toBeGreaterThanOrEqual(25);
    expect([...answers].filter(([, ms]) => ms > ANSWER_MS)).toEqual([]);
    expect(m.mill.flashWritesInMotion).toEqual([]);
  },
);

test.each([1, 2])("a key that is held to page on does not starve the job at %i times the feed", (feed) => {
  const m = inJob(feed, 1500).press("OFFSET").soft("TOOLS").press("SHIFT");
  const samples = record(m.mill);
  m.hold("DOWN", 4000);
  expect(m.screen).toContain("\n198 ");
  expect(m.status()).toMatchObject({ state: "running", underruns: 0 });
  expect(Math.min(...pathSpeeds(samples))).toBeGreaterThan(45);
});

test("a screen on which nothing changes sends nothing", () => {
  const m = new TestPendant();
  for (const key of [...PAGE_KEYS, "MENU"]) {
    m.press(key).mill.advance(500);
    const sent = m.pendant.pixelsSent;
    m.mill.advance(1000);
    expect(m.pendant.pixelsSent, key).toBe(sent);
  }
});
