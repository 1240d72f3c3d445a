/** Minute, hour, day of the month, month, day of the week. */
const RANGES = [
  [0, 59],
  [0, 23],
  [1, 31],
  [1, 12],
  [0, 7],
] as const;
const PART = /^(?:\*|(\d+)(?:-(\d+))?)(?:\/[1-9]\d*)?$/;

/**
 * Five numeric fields. The minute must be one number, which allows one run an hour at most.
 * cron-parser also takes names and seconds, and every start would have to load it and its date
 * library.
 */
export function isHourlyAtMost(cron: string): boolean {
  const fields = cron.split(/\s+/);
  if (fields.length !== RANGES.length || !/^\d+\s/.test(cron)) return false;
  return RANGES.every(([least, most], index) =>
    (fields[index] ?? '').split(',').every((part) => {
      const [whole, from = least, to = most] = PART.exec(part) ?? [];
      const [first, last] = [Number(from), Number(to)];
      return whole !== undefined && least <= first && first <= last && last <= most;
    }),
  );
}
