/** Environment variables, read by an entry and handed down. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** A variable's value. Blank counts as unset, because that is how a missing CI secret arrives. */
export function readVariable(environment: Environment, name: string): string | undefined {
  const value = environment[name]?.trim();
  return value === '' ? undefined : value;
}
