// One factor's named steps, as a list to pick from and as words for a typed rating.

const SLACK = 1e-9;

export const isNumber = (text) => /^\s*[\d.,０-９]+\s*$/.test(text);

/** For display alone: 1.81818181818182 as 1.82. */
export const shortRating = (text) => (/^\d+\.\d{3,}$/.test(text) ? String(Number(Number(text).toFixed(2))) : text);

export class Steps {
  constructor(scale, factor) {
    this.scale = scale;
    this.steps = scale.steps.filter((step) => step.factor === factor).sort((a, b) => a.rating - b.rating);
    this.options = this.steps.flatMap((step) =>
      ratingsOf(step).map((rating) => ({ text: String(rating), label: label(step, rating), detail: step.criteria })),
    );
  }

  describe(text) {
    const rating = isNumber(text) ? Number(text.replace(",", ".")) : Number.NaN;
    const covers = (step) => step.rating - SLACK <= rating && rating <= (step.up_to ?? step.rating) + SLACK;
    const step = this.steps.find((each) => covers(each) || each.name.toLowerCase() === text.trim().toLowerCase());
    if (step) return [named(step), step.criteria].filter(Boolean).join(": ");
    const below = this.steps.findLast((each) => each.rating < rating);
    const above = this.steps.find((each) => each.rating > rating);
    if (below && above) return `Between “${below.name}” and “${above.name}”`;
    const range = `From ${this.scale.minimum} to ${this.scale.maximum}, higher being worse`;
    return this.steps.length ? `${range}. Type a number or a step’s name, or pick one from the list.` : range;
  }

  /** Lists every step if `whole`, and otherwise those that `typed` could mean. Only an exact match is preselected. */
  offer(suggestions, typed, whole) {
    const wanted = typed
      .trim()
      .toLowerCase()
      .replace(/^(\d+),/, "$1.");
    const fits = ({ text, label }) =>
      isNumber(wanted) ? text === wanted || label.startsWith(wanted) : label.toLowerCase().includes(wanted);
    const options = whole ? this.options : this.options.filter(fits);
    const exact = options.findIndex(({ text }) => text === wanted);
    suggestions.list(options, exact);
  }
}

function ratingsOf({ rating, up_to: upTo }) {
  const ratings = [rating];
  for (let whole = Math.floor(rating) + 1; whole < upTo; whole++) ratings.push(whole);
  return upTo > rating ? [...ratings, upTo] : ratings;
}

const named = ({ name, bias }) => (bias ? `${name} (${bias} bias)` : name);
const label = (step, rating) => `${shortRating(String(rating))} ${named(step)}`;
