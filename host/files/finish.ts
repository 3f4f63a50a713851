// The firmware works a step at a time, so as to stay responsive. A command has nothing else to do meanwhile.

export function finish<T>(steps: Generator<undefined, T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
