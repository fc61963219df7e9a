import assert from 'node:assert/strict';
import { checkSummaryOf } from '../../../../../src/core/sources/closedFiles/checkSummary';
import { PublishState } from '../../../../../src/core/sources/closedFiles/publishState';
import { lintersFor } from '../../../../../src/core/sources/tools/editorLinters';

const ts = () => ({ source: 'ts' });
const eslint = () => ({ source: 'eslint' });

describe('What was heard about a text', () => {
  it('is no answer while only older diagnostics are there', () => {
    const hearing = new PublishState([eslint()]);
    assert.deepEqual([hearing.hasAnswer, hearing.hasStale('eslint')], [false, true]);
  });

  it('is an answer from anyone when the list is empty', () => {
    const hearing = new PublishState([]);
    hearing.noteEvent([], 0);
    assert.deepEqual([hearing.hasAnswer, hearing.hasAnswerFrom('eslint')], [true, true]);
  });

  it('leaves out our own publication, unless other problems changed with it', () => {
    const old = eslint();
    const hearing = new PublishState([old]);
    assert.deepEqual([hearing.noteEvent([old], 0, 'ours'), hearing.noteEvent([], 1, 'ours')], [false, true]);
  });

  it('is withdrawn when its tab closes', () => {
    const hearing = new PublishState([]);
    hearing.noteEvent([eslint()], 0);
    hearing.noteEvent([], 1, 'closing');
    assert.deepEqual([hearing.hasAnswer, hearing.mayHaveAnswerFrom('eslint')], [false, false]);
  });

  it('does not take one source for another', () => {
    const old = eslint();
    const hearing = new PublishState([old]);
    hearing.noteEvent([old, ts()], 0);
    assert.deepEqual([hearing.hasAnswerFrom('ts'), hearing.mayHaveAnswerFrom('eslint')], [true, false]);
  });

  it('does not take the echo of a removal for a second voice', () => {
    const hearing = new PublishState([ts()]);
    hearing.noteEvent([], 0);
    hearing.noteEvent([], 60);
    assert.deepEqual([hearing.hasAnswerFrom('eslint'), hearing.mayHaveAnswerFrom('eslint')], [false, true]);
  });

  it('takes an event that changes nothing for a second voice, unless the first goes on', () => {
    const hint = ts();
    const hearing = new PublishState([]);
    hearing.noteEvent([hint], 0);
    hearing.noteEvent([hint], 2000);
    assert.deepEqual(
      [hearing.suggestsAnswerFrom('eslint', 2050), hearing.suggestsAnswerFrom('eslint', 3000)],
      [false, true],
    );
    hearing.noteEvent([ts()], 2100);
    assert.ok(!hearing.suggestsAnswerFrom('eslint', 4000));
  });

  it('does not take an echo for a second voice, or for an answer on the next text', () => {
    const known = [ts()];
    const hearing = new PublishState([]);
    hearing.noteEvent(known, 0);
    assert.equal(hearing.next().noteEvent(known, 400), false);
    hearing.noteEvent(known, 400);
    assert.ok(!hearing.suggestsAnswerFrom('eslint', 5000));
  });

  it('leaves out the clearing up that follows a change of language', () => {
    const hearing = new PublishState([eslint()]);
    assert.deepEqual(
      [hearing.noteEvent([], 0, 'reopening'), hearing.noteEvent([eslint()], 1, 'reopening')],
      [false, true],
    );
  });
});

it('knows a linter by its configuration file', () => {
  const sources = (name: string) =>
    lintersFor('typescript', []).flatMap(({ configs, source }) => (configs.includes(name) ? [source] : []));
  assert.deepEqual(['eslint.config.mts', '.eslintrc', 'biome.jsonc', '.eslintignore'].map(sources), [
    ['eslint'],
    ['eslint'],
    ['biome'],
    [],
  ]);
});

it('never sums up a file with no answer as clean', () => {
  const summary = (checked: number, unchecked: number) => checkSummaryOf({ checked, unchecked, problems: 0, hints: 0 });
  assert.equal(summary(2, 0), 'Checked 2 files and found 0 problems.');
  assert.match(summary(2, 1), /^Checked 2 files and found 0 problems\. 1 file was not checked/);
  assert.match(summary(0, 3), /^3 files were not checked/);
});
