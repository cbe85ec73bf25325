// The colours and the viewer's style sheet, which the report and the playground share. In a dark theme, pictures have their lightness
// turned and keep their hues; what is printed or saved stays light.
export const VIEWER_STYLE = `
:root { color-scheme: light; --ink: #24303c; --quiet: #5b6772; --line: #d9dee3; --edge: #b9c1c9; --paper: #fff; --panel: #f4f6f8; --accent: #2166ac; --chosen: #fff5cc; --warning: #fff5df; --failure: #fdecea }
@media screen and (prefers-color-scheme: dark) {
  :root { color-scheme: dark; --ink: #dfe5eb; --quiet: #a3aeb9; --line: #39424b; --edge: #59646f; --paper: #141414; --panel: #1e2328; --accent: #86b9ef; --chosen: #4a4114; --warning: #3a2f10; --failure: #451c1a }
  .map .picture, .map .key, .chart svg { filter: invert(0.92) hue-rotate(180deg) }
}
[hidden] { display: none !important }
.chart svg { display: block; max-width: 100%; height: auto; background: none }
.map { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px 16px; margin: 10px 0 18px; font-size: 14px }
.map .bar { display: flex; flex-wrap: wrap; gap: 6px 14px; align-items: center; margin-bottom: 8px }
.map .tabs { display: flex; flex-wrap: wrap; gap: 4px; margin-right: auto }
.map :is(.bar :is(button, select, input[type=search]), .more) { box-sizing: border-box; height: 30px; min-width: 30px; padding: 0 10px; font: inherit; color: inherit; background: var(--paper); border: 1px solid var(--edge); border-radius: 6px }
.map button { cursor: pointer }
.map .bar button[aria-pressed=true] { color: var(--paper); background: var(--ink); border-color: var(--ink); print-color-adjust: exact }
.map .bar label { display: block; flex: none }
.map .finder { flex-wrap: nowrap; gap: 6px } .map .finder input { flex: 1; width: 0 }
.map .stage { position: relative; overflow: hidden; border-radius: 8px; box-shadow: 0 0 0 1px var(--line) }
.map .picture { position: relative; background: #fff }
.map canvas { display: block; width: 100%; height: min(70vh, 105vw); min-height: 300px; cursor: grab; touch-action: pan-y; outline-offset: -2px }
.map canvas.zoomed { touch-action: none }
.map .over { position: absolute; inset: 0; width: 100%; height: 100%; pointer-events: none }
.map .key { display: block; width: 100%; margin-top: 6px; fill: #24303c }
.map .tip { position: absolute; max-width: min(260px, 80%); padding: 6px 10px; overflow-wrap: anywhere; pointer-events: none; background: var(--paper); border: 1px solid var(--line); border-radius: 6px; box-shadow: 0 2px 8px #0003 }
.map .rows { position: relative; max-height: calc(70vh - 40px); overflow: auto }
.map table { width: 100%; border-collapse: collapse; font-size: 13px }
.map caption, .map .count { margin: 6px 0 0; padding-bottom: 4px; color: var(--quiet); text-align: left }
.map th, .map td { padding: 3px 0 3px 10px; text-align: right; overflow-wrap: normal; font-variant-numeric: tabular-nums; border-bottom: 1px solid var(--line) }
.map :is(th, td):first-child { padding-left: 0; text-align: left }
.map thead th { position: sticky; top: 0; background: var(--paper) }
.map th[aria-sort=ascending] button::after { content: ' ▲' } .map th[aria-sort=descending] button::after { content: ' ▼' }
.map .rows tbody tr { cursor: pointer } .map .rows tbody tr:hover { background: var(--panel) } .map .rows tbody tr[aria-current] { background: var(--chosen) }
.map .rows button { padding: 0; height: auto; min-width: 0; font: inherit; color: inherit; text-align: inherit; background: none; border: 0 }
.map .rows td button { min-width: 5.5em; color: var(--accent); white-space: normal; overflow-wrap: anywhere }
.time { display: flex; gap: 10px; align-items: center; color: inherit } .time input { flex: 1; min-width: 0 } .time output { font-weight: 600; white-space: nowrap }
@media (max-width: 500px) { .map .rows table { font-size: 12px } .map th, .map td { padding: 6px 0 6px 6px } }
@media screen and (min-width: 1100px) { .map:has(.side:not([hidden])) { grid-template-columns: minmax(0, 1fr) 420px } }
@media print {
  .map { display: block } .map .stage, .map .side :is(tr, thead), .sensor { break-inside: avoid }
  .map :is(.tools, .finder, .save, .more, .tip, button[aria-pressed=false]), .time input { display: none }
  .map canvas { height: auto; min-height: 0 } .map .key { height: auto !important; margin-bottom: 12px }
  .map .rows { max-height: none; overflow: visible } .map thead th { position: static }
}`;
