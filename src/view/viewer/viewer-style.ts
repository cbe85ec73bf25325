// The viewer's style sheet, which the report and the playground share.
export const VIEWER_STYLE = `
.map { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px 16px; margin: 10px 0 18px; font-size: 14px }
.map .bar { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 6px 14px; align-items: center }
.map .tabs { display: flex; flex-wrap: wrap; gap: 4px; margin-right: auto }
.map .bar button { height: 30px; min-width: 30px; padding: 0 10px; font: inherit; color: inherit; background: #fff; border: 1px solid #b9c1c9; border-radius: 6px; cursor: pointer }
.map .bar button[aria-pressed=true] { color: #fff; background: #24303c; border-color: #24303c }
.map .bar label { display: block; flex: none }
.map [hidden] { display: none !important }
.map .stage { position: relative; overflow: hidden; border-radius: 8px; box-shadow: 0 0 0 1px #d9dee3; background: #fff }
.map canvas { display: block; width: 100%; height: min(70vh, 105vw); min-height: 300px; cursor: grab; touch-action: pan-y; outline-offset: -2px }
.map .over { position: absolute; inset: 0; width: 100%; height: 100%; pointer-events: none }
.map .key { display: block; width: 100%; margin-top: 6px; fill: #24303c }
.map .tip { position: absolute; max-width: 260px; padding: 6px 10px; overflow-wrap: anywhere; pointer-events: none; background: #fff; border: 1px solid #d9dee3; border-radius: 6px; box-shadow: 0 2px 8px #0003 }
.map .side { max-height: 70vh; overflow: auto }
.map table { width: 100%; border-collapse: collapse; font-size: 13px }
.map caption { padding-bottom: 4px; font-weight: 600; text-align: left; font-size: 14px }
.map th, .map td { padding: 3px 8px 3px 0; text-align: left; white-space: nowrap; border-bottom: 1px solid #e8ebee }
.map td:nth-child(n+3), .map th:nth-child(n+3), .map .tip td + td { text-align: right; font-variant-numeric: tabular-nums }
.map .side tbody tr { cursor: pointer } .map .side tbody tr:hover, .map tr[aria-current] { background: #fff5cc }
.map .side button { padding: 0; height: auto; font: inherit; color: #2166ac; text-align: left; white-space: normal; overflow-wrap: anywhere; background: none; border: 0; cursor: pointer }
@media (min-width: 1000px) { .map:has(.side:not([hidden])) { grid-template-columns: minmax(0, 1fr) 350px } }
@media print { .map .tools { display: none } }`;
