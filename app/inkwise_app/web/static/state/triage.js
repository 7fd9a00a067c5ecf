// Which pages need a person most.

// These flags only describe a page. Any other one, also one added later, casts doubt on the result.
const DESCRIPTIONS = new Set(["blank", "dpi_assumed", "has_picture", "no_dictionary", "separator"]);

/** A blank page also has no text, which is no cause for doubt. */
export const doubtsOf = (flags) =>
  flags.filter((flag) => !DESCRIPTIONS.has(flag) && !(flag === "no_text" && flags.includes("blank")));

export const isFinished = (page) => page.status === "done" || page.status === "failed";

export const isFlagged = (page) => page.status === "failed" || doubtsOf(page.flags).length > 0;

function urgency(page) {
  if (page.flags.includes("ink_lost")) return 4; // unlike a failure, it looks like a sound page
  if (page.status === "failed") return 3;
  return isFlagged(page) ? 2 : isFinished(page) ? 1 : 0;
}

export const worstFirst = (pages) =>
  pages.toSorted((a, b) => urgency(b) - urgency(a) || (a.score ?? 1) - (b.score ?? 1) || a.number - b.number);
