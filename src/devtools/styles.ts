export const STYLES = `
:host { all: initial !important; position: absolute !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.corner, .frame {
  color-scheme: light dark;
  --back: light-dark(#fff, #1b1a22);
  --raised: light-dark(#f4f3f8, #26242f);
  --text: light-dark(#201d2b, #ecebf3);
  --muted: light-dark(#615d72, #a9a5ba);
  --line: light-dark(#dcdae6, #3b3849);
  --accent: light-dark(#5b3cc4, #b3a0ff);
  --flash: light-dark(#d9ccff, #54429c);
  --bad: light-dark(#b3261e, #ff9d94);
  --good: light-dark(#0b6b4b, #6fd9ae);
  --compute: light-dark(#1a5fa8, #8ec5ff);
  --mono: 12px ui-monospace, Menlo, Consolas, monospace;
  position: fixed; z-index: 2147483647;
  font: 13px/1.4 system-ui, sans-serif; color: var(--text); background: var(--back);
}
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
ul, p, h3 { margin: 0; padding: 0; list-style: none; }
small, time, .empty, .hint { color: var(--muted); font-size: 12px; }
code, del, ins { font: var(--mono); overflow-wrap: anywhere; }
button, input {
  font: inherit; color: inherit; background: var(--back);
  border: 1px solid var(--line); border-radius: 6px; padding: 3px 10px;
}
button { cursor: pointer; }
button:hover { color: var(--accent); border-color: var(--accent); }

.corner { right: 16px; bottom: 16px; padding: 7px 9px 7px 14px; border-radius: 99px; font-weight: 600; box-shadow: 0 2px 10px #0003; }
.badge { display: inline-block; min-width: 20px; padding: 1px 6px; border-radius: 99px; font-size: 12px; background: var(--line); color: var(--text); }
.badge:empty { display: none; }
.badge.alarm { background: var(--bad); color: var(--back); }

.grip { position: absolute; inset: -5px 0 auto; height: 10px; cursor: ns-resize; touch-action: none; }
.grip::after { content: ""; position: absolute; top: 3px; left: calc(50% - 22px); width: 44px; height: 4px; border-radius: 2px; background: var(--muted); }
.frame { inset: auto 0 0; height: min(340px, 60vh); max-height: calc(100% - 24px); outline: 0; display: flex; flex-direction: column; border-top: 1px solid var(--line); box-shadow: 0 -4px 20px #0002; }
header { display: flex; align-items: center; gap: 16px; padding: 0 6px 0 14px; background: var(--raised); border-bottom: 1px solid var(--line); }
header strong { color: var(--accent); }
header button { height: 38px; border: 0; border-radius: 0; background: none; color: var(--muted); white-space: nowrap; }
[aria-selected=true] { color: var(--text); box-shadow: inset 0 -2px var(--accent); }
.close { margin-left: auto; font-size: 20px; }
[role=tabpanel] { flex: 1; min-height: 0; }
[role=tabpanel] > * { height: 100%; }
.column { display: flex; flex-direction: column; min-width: 0; min-height: 0; }
.scroll { flex: 1; min-height: 0; overflow: auto; overscroll-behavior: contain; }
.tools { display: flex; align-items: center; gap: 8px; padding: 7px 14px; border-bottom: 1px solid var(--line); }
.empty { margin: auto; padding: 32px 14px; text-align: center; }

.flags { display: grid; grid-template: 100% / minmax(480px, 5fr) minmax(0, 7fr); }
.flags .tools { padding-right: 68px; }
.tools input { flex: 1; min-width: 0; }
.note { padding: 2px 14px; border-top: 1px solid var(--line); }
.long > div { position: relative; }
.row { position: absolute; left: 0; right: 0; height: var(--row); display: flex; align-items: center; gap: 8px; padding: 0 14px; white-space: nowrap; }
.row:has([aria-current=true]) { background: var(--raised); box-shadow: inset 3px 0 var(--accent); }
.row button { flex: none; width: 46px; padding: 1px 0; font-size: 12px; }
.row .name { flex: auto; width: auto; min-width: 0; height: 100%; padding-left: 8px; border: 0; background: none; font: var(--mono); text-align: left; overflow: hidden; text-overflow: ellipsis; }
.heading { color: var(--muted); font-size: 12px; font-weight: 600; overflow: hidden; }
.tools .cost { padding: 3px 0; border-color: transparent; color: var(--muted); font-size: 12px; }
.tools .cost::before { content: "↕ "; }
.tools .cost[aria-pressed=true] { color: var(--accent); font-weight: 600; }
.tools .cost[aria-pressed=true]::before { content: "↓ "; }
.count, .watchers, .cost { flex: none; width: 62px; text-align: right; font-variant-numeric: tabular-nums; }

.detail { display: flex; border-left: 1px solid var(--line); }
.diagram { margin: auto; padding: 10px 14px; width: min(100%, 820px); display: grid; align-items: center; grid-template-columns: minmax(0, 1fr) 32px fit-content(26%) 32px minmax(0, 2fr); }
h3 { color: var(--muted); font-size: 12px; text-align: center; }
h3 + h3 { grid-column: 5; }
.diagram li, .diagram code { height: 26px; margin: 6px 0; padding: 0 8px; border: 1px solid var(--line); border-radius: 6px; font: var(--mono); line-height: 24px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.diagram code { border: 0; border-radius: 99px; padding: 1px 12px; background: var(--accent); color: var(--back); }
.diagram .none { border-style: dashed; color: var(--muted); }
svg { fill: none; stroke: var(--muted); }

.timeline { overflow-anchor: none; }
.timeline > li:not(.empty) { padding: 5px max(14px, 100% - 760px) 5px 14px; border-bottom: 1px solid var(--line); contain: content; }
.timeline ul { margin-left: 6px; padding-left: 12px; border-left: 1px solid var(--line); }
.step { display: flex; align-items: baseline; gap: 8px; padding: 1px 0; }
.step span { font-size: 12px; font-weight: 600; }
.step :is(time, .ms) { flex: none; font-variant-numeric: tabular-nums; }
.step :is(span, code, .fold) { flex-shrink: 0; }
.step code { max-width: 55%; }
.step small { min-width: 0; overflow-wrap: anywhere; }
.step time, .step .ms { margin-left: auto; }
.step time + .ms { margin-left: 0; }
.step .ms { min-width: 62px; text-align: right; font-weight: 400; }
.timeline > li > .step .ms { font-weight: 600; }
.fold { padding: 0 8px; border-radius: 99px; font-size: 12px; white-space: nowrap; }
.fold::before { content: "▸ "; }
.fold[aria-expanded=true]::before { content: "▾ "; }
.compute { color: var(--compute); }
.held, .held + code { color: var(--muted); }
.hint { white-space: nowrap; }
.trigger { color: var(--accent); }
.run { color: var(--good); }
.error, .error + code, .title b, del { color: var(--bad); }

.problems > li:not(.empty) { margin: 10px 14px; padding: 10px 14px; border-left: 3px solid var(--bad); border-radius: 4px; background: var(--raised); }
.title { display: flex; flex-wrap: wrap; align-items: baseline; gap: 2px 12px; }
.title code { font-size: 13px; font-weight: 600; }
.change { margin-top: 6px; }
del, ins { padding: 1px 6px; border-radius: 4px; background: var(--back); text-decoration: none; }
ins { color: var(--good); }
.problems p { margin-top: 6px; color: var(--muted); overflow-wrap: anywhere; }
.skipped li { margin-top: 4px; font: var(--mono); overflow-wrap: anywhere; }
.unchecked, .skipped { margin: 10px 14px; padding: 10px 14px; border: 1px dashed var(--line); border-radius: 4px; }
.unchecked p { margin-top: 6px; color: var(--muted); }
.hides { flex-shrink: 1000; min-width: 44px; overflow: hidden; text-overflow: ellipsis; padding: 0 6px; border: 1px solid var(--line); border-radius: 99px; }

@media (max-width: 1100px) {
  .diagram svg, .diagram h3 { display: none; }
  .diagram { display: block; }
  .diagram ul::before { content: attr(aria-label); color: var(--muted); font-size: 12px; }
  .diagram code { display: block; width: fit-content; max-width: 100%; }
}
@media (max-width: 720px) {
  .frame { height: 65vh; }
  header { padding-left: 4px; }
  header strong { display: none; }
  .flags { grid-template: minmax(0, 3fr) minmax(0, 2fr) / 100%; }
  .hint, .step time { display: none; }
  .step time + .ms { margin-left: auto; }
  .detail { border-left: 0; border-top: 1px solid var(--line); }
}
@media (max-width: 520px) {
  .row, .flags .tools { gap: 4px; padding: 0 6px; }
  .flags .tools { padding: 7px 56px 7px 6px; }
  .watchers { display: none; }
  .count { width: 44px; }
  .cost { width: 56px; }
  .step { flex-wrap: wrap; gap: 0 8px; }
  .step small { order: 1; width: 100%; }
}
`;
