// The designer of an inference system.

import { startEditor } from "../shell.js";
import { checksStep } from "./checks.js";
import { inputsStep } from "./inputs.js";
import { measurementsStep } from "./measurements.js";
import { outputStep } from "./output.js";
import { rulesStep } from "./rules.js";
import { viewerStep } from "./viewer.js";

const STEP_OF_KEY = new Map([
  ["output", outputStep],
  ["settings", outputStep],
  ["rules", rulesStep],
  ["measurements", measurementsStep],
]);
const NUMBERED = new Map([
  ["rules", "rule"],
  ["measurements", "row"],
]);
const NAMING = ["inputs", "terms", "if", "values", "coefficients"];

function describe(place) {
  const words = place.map((step, index) => {
    const [before, isLast] = [place[index - 1], index === place.length - 1];
    if (typeof step === "number") return NUMBERED.has(before) ? `${NUMBERED.get(before)} ${step + 1}` : "";
    if (NAMING.includes(before)) return step;
    if (!isLast && (NAMING.includes(step) || NUMBERED.has(step))) return "";
    return step === "then" ? "conclusion" : step.replaceAll("_", " ");
  });
  return words.filter(Boolean).join(" › ") || "the system";
}

startEditor({
  steps: [inputsStep, outputStep, rulesStep, viewerStep, checksStep, measurementsStep],
  stepOf: (place) => STEP_OF_KEY.get(place[0]) ?? inputsStep,
  describe,
});
