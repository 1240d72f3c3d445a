/** How far a changed file was read. Apart, because the package's public types include it. */
export interface Coverage {
  coverage: 'reviewed' | 'ignored' | 'unreviewed';
  reason: string;
}
