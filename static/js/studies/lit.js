export { live } from "../../vendor/lit-html/directives/live.js";
export { html, nothing, render, svg } from "../../vendor/lit-html/lit-html.js";
