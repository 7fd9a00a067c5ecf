// The little that the page needs to know of a plan's text: grey=luma|scale=2|sauvola:w=40,k=0.3|weight=1;@zone…

const BEFORE_THE_METHOD = /^(\w+=|invert$)/;
const SET_BY_THE_PAGE = /^(grey=luma|border|(crop|dewarp|trim|turn|skew|scale|weight|sheet|sheet)=.*)$/;

export const baseOf = (plan) => plan.split(";")[0];

const stepsOf = (plan) => baseOf(plan).split("|");
const essence = (plan) =>
  stepsOf(plan)
    .filter((step) => !SET_BY_THE_PAGE.test(step))
    .join("|");

export const methodOf = (plan) =>
  stepsOf(plan)
    .find((step) => !BEFORE_THE_METHOD.test(step))
    .split(":")[0];

export const weightOf = (plan) => Number(baseOf(plan).match(/\|weight=(-?\d)/)?.[1] ?? 0);

export const withoutWeight = (plan) => baseOf(plan).replace(/\|weight=-?\d/, "");

/** The steps that move the scan's pixels. */
export const geometryOf = (plan) => stepsOf(plan).filter((step) => /^(turn|skew)=/.test(step));

const turnOf = (plan) => Number(baseOf(plan).match(/(?:^|\|)turn=(\d+)/)?.[1] ?? 0);

/** The choice that gives a report's plan. Its turn is counted from the search's. */
export const choiceOf = ({ recipe, override }) => ({
  recipe: withoutWeight(recipe),
  weight: weightOf(recipe),
  turn: (turnOf(recipe) - turnOf(override?.searched_recipe ?? recipe) + 360) % 360,
});

/** The trial that a plan was made from, if any. */
export const trialBehind = (plan, trials) =>
  trials.find(({ recipe }) => recipe === plan) ??
  trials.find(({ recipe }) => recipe === baseOf(plan)) ??
  trials.find(({ recipe }) => essence(recipe) === essence(plan));
