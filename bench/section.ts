/** Folders of outside data. docs/benchmarks.md says what they hold. */
export interface Inputs {
  data: string;
  repositories: string;
  /** The folder of another build, to compare with. */
  against: string;
  /** Where the results of that build are kept for the next comparison. */
  keep?: string;
  verbose?: boolean;
}

export interface Section {
  needs: ('data' | 'repositories' | 'against')[];
  run(inputs: Inputs): Promise<void>;
}

const format = (value: number) =>
  value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 2 : 0 });

/** Prints a figure beside its target. A miss fails the run. */
export function figure(name: string, value: number, target?: { most: number } | { least: number }) {
  if (!target) return console.log(`${name}: ${format(value)}`);
  const isMet = 'most' in target ? value <= target.most : value >= target.least;
  const bound = 'most' in target ? `at most ${format(target.most)}` : `at least ${target.least}`;
  console.log(`${name}: ${format(value)} (${bound}: ${isMet ? 'met' : 'MISSED'})`);
  if (!isMet) process.exitCode = 1;
}

export const mean = (values: number[]) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const percentile = (values: number[], share: number) =>
  values.toSorted((first, second) => first - second)[Math.ceil(values.length * share) - 1]!;
