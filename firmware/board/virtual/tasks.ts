// How the host names the task that a turn of the event loop runs. From 0 up, it is a task given to `every`.

/** The task that was given to `soon` longest ago. */
export const SOON = -1;
/** The pulse engine's `onWake`. */
export const WAKE = -2;
