// Nodes and edges as SVG. Their fields are those of worksheets/charts/diagram.py.

import { html, nothing, svg } from "../lit.js";
import shapes from "./shapes.json" with { type: "json" };

export const RADIUS = 18;
export const BOX = { width: 124, height: 56, gap: 6 };

function wordsCorner({ x, y, words }) {
  if (words === "right") return [x + RADIUS + BOX.gap, y - BOX.height / 2];
  return [x - BOX.width / 2, words === "box" ? y - RADIUS - BOX.gap - BOX.height : y + RADIUS + BOX.gap];
}

/** The rectangle round the nodes, their words and the edges. */
export function extent(nodes, edges = []) {
  const points = edges.flatMap((edge) => edge.points);
  for (const node of nodes) {
    const [left, top] = wordsCorner(node);
    points.push([node.x - RADIUS, node.y - RADIUS], [node.x + RADIUS, node.y + RADIUS]);
    if (node.title || node.note) points.push([left, top], [left + BOX.width, top + BOX.height]);
  }
  const most = (pick, axis) => points.reduce((found, point) => pick(found, point[axis]), points[0]?.[axis] ?? 0);
  return { left: most(Math.min, 0), right: most(Math.max, 0), top: most(Math.min, 1), bottom: most(Math.max, 1) };
}

export function drawEdge({ id, points, arrow, dashed, label }, state) {
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const turn = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const [before, after] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
  return svg`<g class="diagram-edge ${dashed ? "dashed" : ""} ${state}" data-id=${id ?? nothing}>
    <polyline points=${points.join(" ")}></polyline>
    ${arrow ? svg`<path d="M0 0L-9 4V-4Z" transform="translate(${x} ${y}) rotate(${turn})"></path>` : nothing}
    ${label ? svg`<text x=${(before[0] + after[0]) / 2} y=${(before[1] + after[1]) / 2}>${label}</text>` : nothing}
  </g>`;
}

export function drawNode(node, state) {
  const { id, x, y, shape = "circle", mark = "", title = "", note = "", words = "below" } = node;
  const [left, top] = wordsCorner(node);
  const box = svg`<path d="M${x} ${y - RADIUS}v${-BOX.gap}"></path>
    <rect x=${left} y=${top} width=${BOX.width} height=${BOX.height} rx="3"></rect>`;
  const text = svg`<foreignObject x=${left} y=${top} width=${BOX.width} height=${BOX.height}>
    ${html`<div class="diagram-words ${words}"><span>${title}</span><small>${note}</small></div>`}
  </foreignObject>`;
  return svg`<g class="diagram-node ${shape} ${state}" data-id=${id}>
    <title>${[title, note].filter(Boolean).join("\n")}</title>
    ${words === "box" ? box : nothing}
    <path d=${shapes[shape]} transform="translate(${x} ${y})"></path>
    <text x=${x} y=${y + (shape === "triangle" ? 8 : 0)}>${mark}</text>
    ${title || note ? text : nothing}
  </g>`;
}

/** A shape on its own, as small as a letter. */
export function icon(shape) {
  return html`<svg class="diagram-icon" viewBox="-24 -22 48 44" aria-hidden="true"><path d=${shapes[shape]}></path></svg>`;
}
