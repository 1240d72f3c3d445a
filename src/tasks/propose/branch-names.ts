export function layerBranch(pullNumber: number, layerNumber: number): string {
  return `conclave/stack-${pullNumber}-part-${layerNumber}`;
}

export function fixBranch(pullNumber: number): string {
  return `conclave/fix-${pullNumber}`;
}

export function learnBranch(pullNumber: number): string {
  return `conclave/learn-${pullNumber}`;
}

/** Also true of the layers that `conclave stack --apply` makes. */
export function isConclaveBranch(branch: string): boolean {
  return /^conclave\/|-part-[1-5]$/.test(branch);
}
