import { run } from 'probot';
import { conclaveApp } from './app.js';

/** Starts the App's server or, while there is no App yet, Probot's page to register one. */
export async function serve(): Promise<void> {
  await run(conclaveApp);
}
