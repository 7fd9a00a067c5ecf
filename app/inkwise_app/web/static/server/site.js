// What the server tells the page about itself: the flags in plain words, and the batch under review, if any.

import { getJson } from "./http.js";

export const site = await getJson("static/site.json");
