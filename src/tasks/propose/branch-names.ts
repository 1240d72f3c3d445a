export function layerBranch(pullNumber: number, layerNumber: number): string {
  return `conclave/stack-${pullNumber}-part-${layerNumber}`;
}

/** Each job has its own, or one job's fixes would replace another's. */
export function fixBranch(pullNumber: number, jobName = ''): string {
  const suffix = jobName && `-${jobName.replace(/[^\p{L}\p{N}]+/gu, '-')}`;
  return `conclave/fix-${pullNumber}${suffix}`;
}

export function learnBranch(pullNumber: number): string {
  return `conclave/learn-${pullNumber}`;
}

/** Also true of the layers that `conclave stack --apply` makes. */
export function isConclaveBranch(branch: string): boolean {
  return /^conclave\/|-part-[1-5]$/.test(branch);
}
