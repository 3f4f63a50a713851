// Speeds up the segments that are in the ring already, so that a raised override need not wait for them to pass.
// A lowered one needs nothing here: the engine holds the tool back by itself.
import { ACCEL, CURVE, ENTRY, EXIT, FEED, KIND, KIND_THREAD, LENGTH, TOP, type Engine } from "./engine.ts";

/** The square at one end of a segment that full acceleration makes of `square` at the other; see lookahead.ts. */
function across(engine: Engine, back: number, square: number): number {
  const gain = (2 * engine.word(back, LENGTH) * engine.word(back, ACCEL)) / (engine.lengthScale * engine.accelScale);
  const curve = engine.word(back, CURVE) / engine.squareScale;
  return (square + gain) / (curve ? 1 + gain / curve : 1);
}

/** `ceiling` is the highest square at the ring's end. Returns the square that the tool will now have there. */
export function retime(engine: Engine, overrides: readonly number[], ceiling: number): number {
  const speed = (back: number, word: number): number => engine.word(back, word) / engine.speedScale;
  // The running segment stays as it is. squares[n] is for the junction n segments before the ring's end.
  const waiting = engine.queued - 1;
  const squares = new Float64Array(waiting + 1);
  squares[0] = ceiling;
  for (let back = 1; back <= waiting; back++) {
    const kind = engine.word(back, KIND);
    const cap = kind < KIND_THREAD ? Math.min(speed(back, FEED) * overrides[kind], speed(back, TOP)) ** 2 : 0;
    squares[back - 1] = engine.word(back, EXIT) ? Math.min(squares[back - 1], cap) : 0;
    squares[back] = Math.min(cap, across(engine, back, squares[back - 1]));
  }

  squares[waiting] = speed(waiting + 1, EXIT) ** 2;
  for (let back = waiting; back > 0; back--) {
    const reachable = Math.min(squares[back - 1], across(engine, back, squares[back]));
    squares[back - 1] = Math.max(reachable, speed(back, EXIT) ** 2);
  }

  const scaled = (square: number): number => Math.round(Math.sqrt(square) * engine.speedScale);
  for (let back = 1; back <= waiting; back++) {
    const entry = scaled(squares[back]);
    const exit = scaled(squares[back - 1]);
    if (entry > engine.word(back, ENTRY) || exit > engine.word(back, EXIT)) engine.retime(back, entry, exit);
  }
  return squares[0];
}
