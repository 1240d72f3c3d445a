import { LocalRepository } from '../git/local-repository.js';
import { UsageError } from '../support/errors.js';

/** The repository around the current folder, for commands that make no sense without one. */
export async function requireRepository(scratch: string): Promise<LocalRepository> {
  const repository = await LocalRepository.find(process.cwd(), process.env, scratch);
  if (repository !== null) return repository;
  throw new UsageError(`${process.cwd()} is not in a git repository.`, 'Run this inside one.');
}
