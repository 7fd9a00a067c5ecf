// An outage is told in one place, for as long as it lasts. Requests wait for its end, so no view has to know.

import { pause } from "../ui/timing.js";

const PATIENCE_SECONDS = 15;
const NOBODY_THERE = [502, 503, 504]; // as a proxy says it
const banner = document.getElementById("outage");
let checking = null;

const serverAnswers = () =>
  fetch("static/icon.svg", { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_SECONDS * 1000) }).then(
    (response) => response.ok,
    () => false,
  );

/** Resolves once the server answers, and tells whether it had been away. */
function outlastOutage() {
  checking ??= (async () => {
    let wasAway = false;
    while (!(await serverAnswers())) {
      [wasAway, banner.hidden] = [true, false];
      await pause(1);
    }
    [checking, banner.hidden] = [null, true];
    return wasAway;
  })();
  return checking;
}

/** Sends again after an outage, so `send` must be safe to repeat. A server that is there gets `tries` tries. */
export async function throughOutages(send, { signal, tries = 2 }) {
  for (;;) {
    const silence = setTimeout(outlastOutage, PATIENCE_SECONDS * 1000); // a pulled cable gives no error
    const [{ value: answer, reason }] = await Promise.allSettled([send()]);
    clearTimeout(silence);
    signal?.throwIfAborted();
    if (answer && !NOBODY_THERE.includes(answer.status)) return answer;
    if ((await outlastOutage()) || --tries) continue;
    if (answer) return answer;
    throw reason;
  }
}
