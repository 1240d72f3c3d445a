import type { Finding } from '../../findings/finding.js';
import type { Verdict } from '../report.js';
import { openFilters, type Filters } from './findings.js';
import { markup, type Content } from './html.js';
import { STYLE } from './style.js';

interface Page {
  headline: string;
  verdict: Verdict;
  subtitle: string;
  /** Every finding on the page, for the filters. */
  findings: readonly Finding[];
  /** One whose content is empty is left out. */
  sections: (filters: Filters) => { title: string; content: Content }[];
}

/** One file with no script. Its policy forbids any request, should markup ever slip through. */
export function renderHtmlPage(page: Page): string {
  const filters = openFilters(page.findings);
  const sections = page.sections(filters).filter(({ content }) => markup`${content}`.text !== '');
  const links = sections.map(
    ({ title }, index) => markup`<li><a href="#part-${index}">${title}</a></li>`,
  );
  const bodies = sections.map(
    ({ title, content }, index) =>
      markup`<section id="part-${index}"><h2>${title}</h2>${content}</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Conclave: ${page.headline}</title>
<style>${STYLE}${filters.style}</style>
<body>
<header><h1 class="${page.verdict}">${page.headline}</h1><p class="soft">${page.subtitle}</p></header>
<nav aria-label="Contents"><ul>${links}</ul></nav>
<main>${filters.controls}${bodies}</main>
</body>
</html>
`.text;
}
