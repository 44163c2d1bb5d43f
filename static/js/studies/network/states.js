export const stateChoices = [
  ["", "As in the model"],
  ["working", "Working (1)"],
  ["failed", "Failed (0)"],
  ["indeterminate", "Indeterminate (I)"],
];
