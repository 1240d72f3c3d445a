const SAMPLE =
  /(?:^|\/)(?:test[-_]?(?:data|files|cases|inputs)|(?:[\w.-]+[-_.])?fixtures?|__\w*fixtures?__|(?:__)?snapshots(?:__)?|corpus)\/|(?:^|\/)(?:tests?|specs?|__tests__)\/(?:.+\/)?(?:samples|cases|inputs?|data|resources)\//i;

/** Input for tests, which is often wrong on purpose and is never run as it stands. */
export function isSample(path: string): boolean {
  return SAMPLE.test(path);
}
