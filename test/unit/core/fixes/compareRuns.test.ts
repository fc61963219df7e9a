import assert from 'node:assert/strict';
import { isNewlyBroken } from '../../../../src/core/fixes/compareRuns';

const live = (source, code, message = 'm', severity = 'error') => ({
  type: 'problem',
  attributes: { source, code, message, severity },
});

describe('By its live problems, a fix has broken a file', () => {
  const parsing = live('eslint', '', 'Parsing error: Unexpected token');
  for (const [name, before, appeared, isBroken] of [
    ['with its first TypeScript error', [live('eslint', 'curly')], [live('ts', '2304')], true],
    ['with ESLint’s parsing error', [live('eslint', 'curly')], [parsing], true],
    ['with Ruff’s syntax error', [], [live('Ruff', 'invalid-syntax')], true],
    ['not if it did not compile before', [live('ts', '2322')], [live('ts', '2304')], false],
    ['not with a linter’s error', [], [live('eslint', 'no-undef')], false],
    ['not with TypeScript’s warning', [], [live('ts', '6133', 'm', 'warning')], false],
  ])
    it(name, () => assert.equal(isNewlyBroken(before, appeared, 'a.ts'), isBroken));
});
