// Asks for the worksheet at once, so that the server works on it while the other modules load.

import { request } from "../requests.js";

export const firstState = request("GET", document.getElementById("grid-frame").dataset.url).catch(() => null);
