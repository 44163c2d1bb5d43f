// The keys of a tree's `limits`, as the editor and the results page name them.

export const LIMITS = new Map([
  ["seconds", "Time (s)"],
  ["memory_mb", "Memory (MB)"],
  ["nodes", "Nodes for main results"],
  ["further_nodes", "Nodes for further results"],
  ["listed_sets", "Sets to list"],
  ["lambda_tau_sets", "Cut sets for lambda-tau"],
]);
