import { sumOf } from '../../support/collections.js';
import { countOf } from '../../support/words.js';
import type { PlanFinding } from '../checks/problem.js';
import { holds } from '../read/inline.js';
import type { LineRange, Plan, Section } from '../read/plan.js';

const POINTS = { P0: 12, P1: 8, P2: 3, P3: 1 };
const RISKY =
  /\b(?:auth(?:entication|orization)?|security|credentials?|payments?|billing|migrations?|privacy|encryption|concurrency|rollback)\b/i;
const WEIGHTY = /requirement|implementation|unit|decision|design|risk|verification|acceptance/i;
const [FEWEST, MOST] = [2, 5];

type Located = Pick<PlanFinding, 'line' | 'severity'>;

interface WeakSection extends LineRange {
  title: string;
  score: number;
  reasons: string[];
}

/** Up to five sections with problems, made up to two with those where a mistake costs most. */
export function weakestSections(plan: Plan, findings: readonly Located[]): WeakSection[] {
  const parts = mainSections(plan);
  const hasProblem = (part: LineRange): boolean => findings.some(({ line }) => holds(part, line));
  const ranked = parts
    .map((section) => rate(plan, section, findings))
    .sort((first, second) => second.score - first.score);
  return ranked.slice(0, Math.min(MOST, Math.max(FEWEST, parts.filter(hasProblem).length)));
}

/** The outermost level of headings that divides the plan. */
function mainSections({ sections }: Plan): Section[] {
  const levels = [1, 2, 3, 4].map((level) => sections.filter(({ depth }) => depth === level));
  return levels.find((level) => level.length > 1) ?? sections;
}

function rate(plan: Plan, section: Section, findings: readonly Located[]): WeakSection {
  const { title, line, endLine } = section;
  const own = findings.filter((finding) => holds(section, finding.line));
  const topic = RISKY.exec(plan.lines.slice(line - 1, endLine).join('\n'))?.[0].toLowerCase();
  const isWeighty = WEIGHTY.test(title);
  const points = sumOf(own, ({ severity }) => POINTS[severity]);
  // Risk and weight multiply, so that they never lift a sound section above one with a problem.
  const score = (points + 0.25) * (topic ? 1.5 : 1) * (isWeighty ? 1.5 : 1);
  const reasons = [
    ...(own.length > 0 ? [countOf(own.length, 'finding')] : []),
    ...(topic ? [`touches ${topic}`] : []),
    ...(isWeighty ? ['the work is built from it'] : []),
  ];
  return { title, line, endLine, score, reasons };
}
