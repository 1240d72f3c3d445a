// Stands for `@jest/globals`, which works only inside Jest's sandbox.
import { current } from './run-file.js';

export const { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, jest, test } =
  current;
