// What several of the interviews need to know of a maintenance model.

import { draft } from "../page.js";

export const UNCHANGED = "unchanged";
export const REPAIRS_DONE = "repairs_done";
export const STATE_FOUND = "state_found";

export const states = () => draft.places(["states"]);
export const nameOf = (state) => String(draft.get([...state, "name"]) ?? "");
export const outcomes = () => draft.places(["repair", "outcomes"]);
export const ageingRules = () => states().map((state) => [...state, "rules"]);
export const repairRules = () => outcomes().map((outcome) => [...outcome, "rules"]);
export const unitOf = (variable) => String(draft.get([...variable, "unit"]) ?? "");
export const countsOperations = () => draft.get(["clock"]) === "operations";
export const onInspection = (state) => draft.get([...state, "on_inspection"]) ?? "none";
export const anyStateIs = (treated) => states().some((state) => onInspection(state) === treated);

export function timeUnit() {
  const unit = String(draft.get(["time_unit"]) ?? "h");
  return countsOperations() && unit === "h" ? "operations" : unit;
}
