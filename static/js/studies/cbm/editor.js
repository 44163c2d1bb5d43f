// The maintenance study's editor: five interviews with an expert.

import { draft } from "../page.js";
import { startEditor } from "../shell.js";
import { ageingStep } from "./ageing.js";
import { factorsStep } from "./factors.js";
import { numbersStep } from "./numbers.js";
import { repairsStep } from "./repairs.js";
import { statesStep } from "./states.js";

const STEP_OF_KEY = new Map([
  ["name", statesStep],
  ["description", statesStep],
  ["states", statesStep],
  ["clock", statesStep],
  ["time_unit", statesStep],
  ["factors", factorsStep],
  ["transition_time", ageingStep],
  ["rules", ageingStep],
  ["nominal_duration", ageingStep],
  ["on_inspection", repairsStep],
  ["repair", repairsStep],
]);
const NAMED = ["factors", "terms", "conditions", "fixed_factors", "if"];
const UNSPOKEN = [...NAMED, "states", "actions", "not"];
const NUMBERED = new Map([
  ["rules", "rule"],
  ["outcomes", "outcome"],
]);
const WORDS = new Map([
  ["trials", "histories"],
  ["then", "conclusion"],
  ["mission_time", "mission"],
]);

function stepOf(place) {
  return STEP_OF_KEY.get(place[0] === "states" && place.length > 2 ? place[2] : place[0]) ?? numbersStep;
}

function describe(place) {
  const words = place.map((step, index) => {
    const [before, isLast] = [place[index - 1], index === place.length - 1];
    if (before === "states" && index === 1) return draft.get(["states", step, "name"]) || `state ${step + 1}`;
    if (typeof step === "number") return NUMBERED.has(before) ? `${NUMBERED.get(before)} ${step + 1}` : "";
    if (NAMED.includes(before)) return step;
    if (!isLast && (UNSPOKEN.includes(step) || NUMBERED.has(step))) return "";
    return WORDS.get(step) ?? step.replaceAll("_", " ");
  });
  return words.filter(Boolean).join(" › ") || "the model";
}

startEditor({ steps: [statesStep, factorsStep, ageingStep, repairsStep, numbersStep], stepOf, describe });
