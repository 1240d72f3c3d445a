import { editsOf, inReadingOrder } from '../../findings/edits.js';
import type { Finding } from '../../findings/finding.js';
import { otherLocations } from '../../findings/places.js';
import { SEVERITIES } from '../../findings/severity.js';
import { unique } from '../../support/collections.js';
import { excerpt } from '../excerpt.js';
import { describeConfidence, describeLocation, describePlaces, lineRange } from '../wording.js';
import { bullets, markup, prose, type Content } from './html.js';

const CODE_LINES = 60;

export interface Filters {
  controls: Content;
  style: Content;
  /** The findings as cards that the filters show and hide. */
  cards: (findings: readonly Finding[]) => Content;
}

/** Radio buttons and CSS do the filtering, so it works where scripts are off. */
export function openFilters(findings: readonly Finding[]): Filters {
  const severities = SEVERITIES.filter((each) =>
    findings.some(({ severity }) => severity === each),
  );
  const reviewers = unique(findings.flatMap((finding) => finding.reviewers)).sort();
  // A persona's name is not trusted, so classes go by position.
  const choices = [...severities, ...reviewers];
  const classOf = (choice: string): string => `choice-${choices.indexOf(choice)}`;
  const group = (name: string, options: readonly string[]): Content => {
    const buttons = options.map(
      (option) =>
        markup`<label><input type="radio" name="${name}" id="${classOf(option)}"> ${option}</label> `,
    );
    return markup`<fieldset><legend>${name}</legend><label><input type="radio" name="${name}" checked> all</label> ${buttons}</fieldset>`;
  };
  return {
    controls: findings.length > 1 && [group('Severity', severities), group('Persona', reviewers)],
    style: choices
      .map(classOf)
      .map((id) => markup`main:has(#${id}:checked) article:not(.${id}) { display: none; }\n`),
    cards: (shown) =>
      shown.map((finding) => card(finding, [finding.severity, ...finding.reviewers].map(classOf))),
  };
}

function card(finding: Finding, classes: readonly string[]): Content {
  const { severity, title, why, notes, evidence, references, file, side, quote } = finding;
  const facts = [
    finding.id,
    finding.blocking && 'blocking',
    finding.reviewers.join(', '),
    finding.source === 'rule' ? 'rule' : describeConfidence(finding),
  ];
  const remarks = [
    ...notes,
    ...(finding.knownPattern ? [`Known pattern: ${finding.knownPattern.path}`] : []),
    ...references.map(({ label }) => label),
    ...evidence.map((voice) => `${voice.reviewer}: ${voice.why}`),
  ];
  return markup`<article class="${classes.join(' ')}">
<div><h3><span class="${severity}">${severity}</span> ${prose(title)}</h3><p>${prose(why)}</p>${bullets(remarks)}
<p class="soft">${facts.filter(Boolean).join(' · ')}</p></div>
<div><div class="soft">${file}:${lineRange(finding)}${side === 'old' && ' (removed lines)'}</div>
<pre>${numbered(quote, finding.line)}</pre>${suggestion(finding)}${otherPlaces(finding)}</div>
</article>\n`;
}

function otherPlaces(finding: Finding): Content {
  const rows = otherLocations(finding).map((place) => markup`<li>${describeLocation(place)}</li>`);
  return (
    rows.length > 0 && markup`<div class="soft">${describePlaces(finding)}</div><ul>${rows}</ul>`
  );
}

function suggestion(finding: Finding): Content {
  const { fix, line, edits } = finding;
  if (edits) {
    return inReadingOrder(editsOf(finding)).map(
      (
        edit,
      ) => markup`<div class="soft">Suggested fix: ${edit.fix === '' ? 'delete' : 'replace'} ${describeLocation({ ...edit, side: 'new' })}</div>
<pre>${numbered(edit.quote, edit.line)}</pre>${edit.fix !== '' && markup`<pre class="fix">${numbered(edit.fix, edit.line)}</pre>`}`,
    );
  }
  if (fix === null) return false;
  if (fix === '') return markup`<div class="soft">Suggested fix: delete these lines.</div>`;
  return markup`<div class="soft">Suggested fix</div><pre class="fix">${numbered(fix, line)}</pre>`;
}

function numbered(code: string, first: number): Content {
  const { lines, rest } = excerpt(code, CODE_LINES);
  return [lines.map((text, index) => markup`<span>${first + index}</span>${text}\n`), rest];
}
