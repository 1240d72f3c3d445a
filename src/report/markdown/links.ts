import type { Location } from '../../findings/finding.js';
import { encodePath } from '../encode-path.js';
import type { Report } from '../report.js';
import { isCommit, lineRange } from '../wording.js';
import { codeSpan } from './code.js';

export interface LinkBase extends Pick<Report, 'base' | 'head'> {
  blobUrl?: string | undefined;
  /** The address of each finding's thread, by its id. */
  threadUrls?: ReadonlyMap<string, string> | undefined;
}

/** GitHub shows these as documents, with no line anchors, unless asked for the source. */
const RENDERED =
  /\.(?:md|markdown|mdown|mkdn?|mdx|rmd|qmd|rst|adoc|asciidoc|asc|org|textile|rdoc|pod|creole|(?:media)?wiki|csv|tsv|ipynb|svg|geojson|topojson|stl|mmd|mermaid)$/i;

const ADDRESS_LENGTH = 2000;

/** `path:line`, linked where the lines exist in a commit. */
export function linkLocation(location: Location, base: LinkBase): string {
  const label = codeSpan(`${location.file}:${lineRange(location)}`);
  const address = addressOf(location, base);
  const link =
    address === null || address.length > ADDRESS_LENGTH ? label : `[${label}](${address})`;
  return location.side === 'old' ? `${link} (removed)` : link;
}

function addressOf({ file, line, endLine, side }: Location, base: LinkBase): string | null {
  const commit = side === 'old' ? base.base : base.head;
  const leavesRepository = file.split('/').includes('..');
  if (base.blobUrl === undefined || !isCommit(commit) || leavesRepository) return null;
  const query = RENDERED.test(file) ? '?plain=1' : '';
  const anchor = endLine > line ? `L${line}-L${endLine}` : `L${line}`;
  return `${base.blobUrl.replace(/\/$/, '')}/${commit}/${encodePath(file)}${query}#${anchor}`;
}
