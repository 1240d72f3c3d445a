import { conclaveJson } from '../test/support/product.js';
import { readCases } from './cases.js';
import { figure, mean, type Section } from './section.js';

/** The panel that signals alone choose for each real pull request. */
export const triage: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    const sizes = [];
    for (const { repo, number, base, head, folder } of readCases(inputs)) {
      const { report } = await conclaveJson(['triage', `${base}..${head}`], { cwd: folder });
      const personas = report.triage.selected.map((choice: any) => choice.persona);
      sizes.push(personas.length);
      console.log(`${repo} ${number}: ${personas.join(', ')}`);
    }
    figure('Personas a pull request', mean(sizes));
  },
};
