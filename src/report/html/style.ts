import { markup } from './html.js';

export const STYLE = markup`
:root { color-scheme: light dark; --page: #fff; --card: #f6f8fa; --text: #1f2328; --soft: #59636e;
  --rule: #d1d9e0; --link: #0969da; --bad: #cf222e; --warn: #9a6700; --good: #1a7f37; }
@media (prefers-color-scheme: dark) { :root { --page: #0d1117; --card: #151b23; --text: #f0f6fc;
  --soft: #9198a1; --rule: #3d444d; --link: #4493f8; --bad: #ff7b72; --warn: #d29922; --good: #3fb950; } }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 90rem; padding: 1.5rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; display: grid; grid-template-columns: 12rem minmax(0, 1fr);
  gap: 0 2rem; overflow-wrap: anywhere; }
header { grid-column: 1 / -1; border-bottom: 1px solid var(--rule); margin-bottom: 1rem; }
nav { position: sticky; top: 1rem; align-self: start; max-height: 95vh; overflow: auto; }
nav ul { list-style: none; margin: 0; padding: 0; }
nav li { margin-bottom: .4rem; }
h1 { margin: 0; font-size: 1.6rem; } h2 { font-size: 1.2rem; } h3 { margin: 0; font-size: 1rem; }
h4 { margin: 1rem 0 .3rem; } p { margin: .5rem 0; white-space: pre-line; }
a { color: var(--link); text-decoration: none; } a:hover { text-decoration: underline; }
code, pre { font: 13px/1.5 ui-monospace, monospace; tab-size: 4; }
pre { margin: 0 0 .5rem; padding: .5rem .7rem; background: var(--card); border-radius: 6px; white-space: pre-wrap; }
pre span { display: inline-block; min-width: 3em; color: var(--soft); user-select: none; }
pre.fix { border-left: 3px solid var(--good); }
table { border-collapse: collapse; width: 100%; }
th, td { padding: .3rem .8rem .3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { white-space: nowrap; } td { overflow-wrap: break-word; } td code { overflow-wrap: anywhere; }
fieldset { border: 0; margin: 0 0 .4rem; padding: 0; } label { margin-right: .8rem; white-space: nowrap; }
legend { float: left; width: 5rem; color: var(--soft); }
article { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1.2rem; margin: .8rem 0;
  padding: 1rem; border: 1px solid var(--rule); border-radius: 8px; }
summary { cursor: pointer; color: var(--soft); }
.soft { color: var(--soft); font-size: 13px; }
.P0, .P1, .not-ready { color: var(--bad); } .P2, .unknown, .ready-with-fixes { color: var(--warn); }
.P3 { color: var(--soft); } .ready { color: var(--good); }
figure { margin: 1rem 0; overflow-x: auto; }
svg rect { fill: var(--card); stroke: var(--rule); } svg text { fill: var(--text); font-size: 13px; }
svg .soft { fill: var(--soft); } svg path { fill: none; stroke: var(--soft); }
@media (max-width: 60rem) { body, article { display: block; } nav { position: static; } }
`;
