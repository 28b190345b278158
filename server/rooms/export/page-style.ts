/** The look of an exported page. It names no file, so that the page fetches nothing. */
export const PAGE_STYLE = `
body { max-width: 47rem; margin: 3rem auto; padding: 0 1rem; color: #1c1d23; background: #fff; overflow-wrap: anywhere;
  font: 16px/1.5 ui-sans-serif, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", Arial, sans-serif }
h1, h2, h3, h4, h5, h6 { margin-block: 1.4em 0.4em; font-weight: 600; line-height: 1.3; break-after: avoid }
header h1 { font-size: 2em } h1 { font-size: 1.5em } h2 { font-size: 1.25em } h3 { font-size: 1.0625em }
p, ul, ol, pre, table, blockquote, aside { margin: 0.75em 0 }
p { white-space: pre-wrap; orphans: 2; widows: 2 }
li p, li ul, li ol, th p, td p { margin-block: 0.25em }
a { color: #454cc4 }
img { max-width: 100% }
hr { margin-block: 1.5em; border: 0; border-top: 1px solid #d0d1d8 }
code { padding: 0.15em 0.35em; border-radius: 4px; background: #f0f0f3; font: 0.85em ui-monospace, Menlo, Consolas, monospace }
pre { padding: 0.85em 1em; border-radius: 8px; background: #f6f6f8; white-space: pre-wrap }
pre code { padding: 0; background: none }
blockquote { padding-inline-start: 1em; border-inline-start: 3px solid #d0d1d8 }
aside { padding: 0.1em 1em; border-inline-start: 3px solid #454cc4; border-radius: 4px; background: #eff0fd }
aside.tip { border-color: #166e42; background: #eaf7f0 }
aside.warning { border-color: #855200; background: #fdf5e3 }
aside.caution { border-color: #b92631; background: #fdf0f0 }
.tasks { padding-inline-start: 0.2em; list-style: none }
.tasks > li { display: grid; grid-template-columns: 1.6em minmax(0, 1fr); align-items: baseline }
.wide { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 0.9em; overflow-wrap: break-word }
th, td { padding: 0.2em 0.75em; border: 1px solid #d0d1d8; text-align: start; vertical-align: top }
th { background: #f6f6f8 }
td.center, th.center { text-align: center } td.right, th.right { text-align: right }
tr, img, aside { break-inside: avoid }
@media print { body { max-width: none; margin: 0; font-size: 11pt } .wide { overflow: visible } table { overflow-wrap: anywhere } }
`;
