// The fault tree's editor.

import { startEditor } from "../shell.js";
import { eventsStep } from "./events.js";
import { petriStep } from "./petri.js";
import { settingsStep } from "./settings.js";
import { treeStep } from "./structure.js";

function stepOf([key]) {
  if (key === "events") return eventsStep;
  return ["gates", "top"].includes(key) ? treeStep : settingsStep;
}

function describe(place) {
  const isNamed = ["gates", "events"].includes(place[0]) && place.length > 1;
  const keys = place.slice(isNamed ? 2 : 0).filter((step) => typeof step === "string");
  return [...(isNamed ? [place[1]] : []), ...keys.map((key) => key.replaceAll("_", " "))].join(" › ") || "the model";
}

startEditor({ steps: [treeStep, eventsStep, petriStep, settingsStep], stepOf, describe });
