// The little that the page needs to know of a plan's text: grey=luma|scale=2|sauvola:w=40,k=0.3|weight=1;@zone…

const BEFORE_THE_METHOD = /^(\w+=|exact$|invert$)/;
const GEOMETRY = /^(crop|dewarp|turn|skew|trim)=/;
const OF_THE_PAGE = /^(crop|dewarp|turn|skew|trim|exact|sheet|tone)(=|$)/; // it keeps these under every recipe
const SET_BY_THE_SEARCH = /^(grey=luma|border|scale=.*)$/;

const baseOf = (plan) => plan.split(";")[0];
const stepsOf = (plan) => baseOf(plan).split("|");
const valueOf = (plan, name) =>
  stepsOf(plan)
    .find((step) => step.startsWith(`${name}=`))
    ?.slice(name.length + 1);

export const methodOf = (plan) =>
  stepsOf(plan)
    .find((step) => !BEFORE_THE_METHOD.test(step))
    .split(":")[0];

export const weightOf = (plan) => Number(valueOf(plan, "weight") ?? 0);

/** Without its weight, and without what belongs to the page. */
export const recipeOf = (plan) =>
  stepsOf(plan)
    .filter((step) => !OF_THE_PAGE.test(step) && !step.startsWith("weight="))
    .join("|");

/** While these stay, the scan lies under the result as it did. */
export const geometryOf = (plan) => stepsOf(plan).filter((step) => GEOMETRY.test(step));

/** The corners, in the scan's pixels, to which a plan crops; null if it doesn't. */
export const cropOf = (plan) =>
  valueOf(plan, "crop")
    ?.split(":")[0]
    .match(/[^,]+,[^,]+/g)
    .map((point) => point.split(",").map(Number)) ?? null;

export const turnOf = (plan) => Number(valueOf(plan, "turn") ?? 0);

export const searchedPlan = (report) => report.override?.searched_recipe ?? report.recipe;

/** The choice that gives a report's plan. Its turn is counted from the search's. */
export function choiceOf(report) {
  const [{ recipe, edits }, searched] = [report, searchedPlan(report)];
  return {
    trial: edits?.trial ?? null,
    recipe: recipeOf(recipe),
    weight: weightOf(recipe),
    turn: (turnOf(recipe) - turnOf(searched) + 360) % 360,
    corners: `${cropOf(recipe)}` === `${cropOf(searched)}` ? null : cropOf(recipe),
  };
}

/** The fields of one choice that another has otherwise. */
export const differences = (choice, other) =>
  Object.fromEntries(Object.entries(choice).filter(([name, value]) => `${value}` !== `${other[name]}`));

const essence = (plan) =>
  stepsOf(recipeOf(plan))
    .filter((step) => !SET_BY_THE_SEARCH.test(step))
    .join("|");

/** The trial that a plan was made from, if any. */
export const trialBehind = (plan, trials) =>
  trials.find(({ recipe }) => recipe === plan) ??
  trials.find(({ recipe }) => recipe === baseOf(plan)) ??
  trials.find(({ recipe }) => essence(recipe) === essence(plan));
