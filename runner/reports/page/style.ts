export const STYLE = `
:root { --ink: #1c2733; --quiet: #586573; --rule: #d9dee3; --met: #1d6b4f; --failed: #a8261c; --warned: #85600a; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: #f3f2ee; color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 66rem; margin: 2rem auto; padding: 3rem 3.5rem; background: #fff; border: 1px solid var(--rule); }
h1, h2, .verdict strong { font-family: Charter, Georgia, serif; font-weight: 600; line-height: 1.2; }
h1 { margin: .3rem 0; font-size: 2.2em; }
h2 { margin: 2.4rem 0 .6rem; padding-bottom: .4rem; font-size: 1.4em; border-bottom: 1px solid var(--ink); }
h3 { margin: 1.3rem 0 .4rem; font-size: 1em; }
h2, h3, h2 + p, tr:has(th) { break-after: avoid; }
tr, article, .line, .verdict { break-inside: avoid; }
p, ul { margin: .4rem 0; }
ul { padding-left: 1.2rem; }
a { color: #1b548a; text-underline-offset: 2px; }
code, pre { font: .84em/1.45 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
pre { margin: .4rem 0; padding: .5rem .7rem; background: #f5f6f7; white-space: pre-wrap; }
.quiet, footer { color: var(--quiet); }
.eyebrow { color: var(--quiet); font-size: .8em; letter-spacing: .12em; text-transform: uppercase; }
.verdict { margin: 1.5rem 0; padding: 1rem 1.4rem; background: #f8f8f6; border-left: 6px solid var(--tone); --tone: var(--warned); }
.verdict strong { display: block; color: var(--tone); font-size: 1.8em; }
.verdict strong::first-letter { text-transform: uppercase; }
.verdict.conformant { --tone: var(--met); }
.verdict.not { --tone: var(--failed); }
table { width: 100%; border-collapse: collapse; font-size: .9em; }
th, td { padding: .4rem .8rem .4rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--rule); }
thead th { color: var(--quiet); font-weight: 500; white-space: nowrap; }
tbody th { padding: .35rem .5rem; background: #f3f4f5; }
.targets td { min-width: 7em; }
.matrix { table-layout: fixed; }
.matrix thead th:nth-child(1) { width: 5.6em; }
.matrix thead th:nth-child(3) { width: 9em; }
.matrix thead th:nth-child(4) { width: 38%; }
article { padding: .2rem 0 .7rem; }
article + article { border-top: 1px solid var(--rule); }
article h3 { margin-top: .6rem; }
.mark { color: var(--quiet); font-weight: 600; white-space: nowrap; }
.mark.met { color: var(--met); } .mark.failed { color: var(--failed); } .mark.warned { color: var(--warned); }
.mark.moot { font-weight: 400; }
.line { display: grid; grid-template-columns: 30% 1fr 30%; gap: 1rem; align-items: center; padding: .12rem 0; font-size: .88em; }
.bar { display: flex; gap: 2px; }
.fill { display: inline-block; height: 13px; border: 1px solid; }
.fill.met { color: #4d9278; background: #7fb9a2; }
.fill.failed { color: #7d1810; background: #7d1810; }
.fill.warned { color: var(--warned); background: repeating-linear-gradient(135deg, #85600a 0 2px, #fbeec8 2px 5px); }
.fill.open { color: var(--quiet); background: radial-gradient(#586573 .8px, #fff 1.2px) 0 0 / 4px 4px; }
.fill.moot { color: #9aa4ae; background: #fff; }
.legend { display: flex; flex-wrap: wrap; gap: .3rem 1.6rem; }
.legend .fill { width: 22px; margin-right: .45rem; vertical-align: -1px; }
footer { margin-top: 2.5rem; font-size: .85em; }
@media screen and (max-width: 46rem) {
  main { margin: 0; padding: 1rem; }
  .line { grid-template-columns: 1fr; gap: 0; margin-bottom: .5rem; }
  .matrix, .matrix tbody, .matrix tr, .matrix td, .matrix th { display: block; }
  .matrix thead { display: none; } .matrix td { border: 0; padding: .1rem 0; } .matrix tr { margin-bottom: .8rem; }
}
@page { margin: 16mm; }
@media print {
  body { background: none; font-size: 9.5pt; }
  main { max-width: none; margin: 0; padding: 0; border: 0; }
  a { color: inherit; }
}
`;
