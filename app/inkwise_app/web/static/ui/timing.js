// Waiting, repeating, and keeping answers in the order in which they were asked for.

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

const tabShown = () =>
  new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));

/** Runs `task` after each pause of `seconds()` until `signal` aborts. A tab that nobody sees asks nothing. */
export async function poll(task, seconds, signal) {
  for (;;) {
    await pause(seconds());
    if (document.hidden) await tabShown();
    if (signal.aborted) return;
    await task();
  }
}

/** Gives a function that passes each awaited answer to `use`, unless that of a later call came first. */
export function newestOnly(use) {
  let [asked, used] = [0, 0];
  return async (question) => {
    const number = ++asked;
    const answer = await question;
    if (number < used) return;
    used = number;
    use(answer);
  };
}

/** Gives a function that calls `draw(value, signal)` only for a new value. The next one aborts that signal. */
export function whenChanged(draw, signal) {
  let last, run;
  return (value) => {
    const key = JSON.stringify(value);
    if (run && key === last) return;
    run?.abort();
    [last, run] = [key, new AbortController()];
    draw(value, AbortSignal.any([signal, run.signal]));
  };
}

/** Runs `task` until it succeeds, and tells `onError` of each failure: a scan may be put back at any time. */
export async function keepTrying(task, onError, signal) {
  const SECONDS_BETWEEN = 5;
  while (!signal.aborted) {
    try {
      return await task();
    } catch (error) {
      if (!signal.aborted) onError(error);
      await pause(SECONDS_BETWEEN);
    }
  }
}
