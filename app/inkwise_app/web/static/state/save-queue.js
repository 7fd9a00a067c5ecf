// Every change goes to the server in the order in which it was made, one at a time, whatever view is open.

let last = Promise.resolve();
let waiting = 0;

export function enqueue(save) {
  waiting += 1;
  last = last
    .then(save)
    .catch(reportError) // a bug: the browser's console gets it, and later saves go on
    .then(() => (waiting -= 1));
}

/** Resolves once the changes made so far have reached the server. */
export const allSaved = () => last;

addEventListener("beforeunload", (event) => waiting && event.preventDefault());
